project('haystat', 'c',
  version: '1.0.0',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'buildtype=release', 'warning_level=3'])

fs = import('fs')
cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  # Fused multiply-adds would make a model's last digits depend on the CPU.
  '-ffp-contract=off',
  cc.get_supported_arguments(
    '-Wcast-qual', '-Wconversion', '-Wformat=2', '-Wmissing-prototypes', '-Wold-style-definition',
    '-Wshadow', '-Wstrict-prototypes', '-Wundef', '-Wvla', '-Wwrite-strings'),
  language: 'c')
includes = include_directories('src', '.')
libm = cc.find_library('m', required: false)
glob = [files('scripts/glob')]

counted_sources = []
foreach line : fs.read('src/matchers/registry.def').split('\n')
  if line.startswith('COUNTED')
    f = 'src/matchers/' + (line.startswith('COUNTED_SET') ? 'sets/' : '') + line.split('(')[1].split(')')[0] + '.c'
    if fs.exists(f)
      counted_sources += f
    endif
  endif
endforeach
matcher_args = ['-falign-functions=64', '-falign-loops=32']
counted = static_library('counted', counted_sources, c_args: ['-DHST_COUNTED'], include_directories: includes)
variants = {'portable': [], 'sse2': [], 'avx2': ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt'], 'avx512': ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mbmi', '-mbmi2', '-mpopcnt']}
vlibs = []
foreach name, flags : variants
  vlibs += static_library('v' + name, run_command(glob, '--tmpl', check: true).stdout().split(), c_args: flags + matcher_args + ['-DHST_VARIANT=' + name, '-DHST_VARIANT_' + name.to_upper()], include_directories: includes)
endforeach
library = static_library('haystat',
  run_command(glob, 'src/base', 'src/matchers', 'src/strings', 'src/models', check: true).stdout().split(),
  c_args: matcher_args + ['-DHST_VERSION="@0@"'.format(meson.project_version())],
  link_whole: [counted] + vlibs, include_directories: includes, dependencies: libm)

add_languages('cpp', native: false)
hyperscan = dependency('libhs', required: get_option('hyperscan'), include_type: 'system')
deps = [libm, hyperscan, dependency('gsl'), dependency('jansson'), dependency('inih'), dependency('zlib'),
  dependency('libmd'), cc.find_library('csv'), dependency('openmp'), dependency('benchmark'), dependency('dl'), dependency('threads')]
args = ['-DHST_DATA_FOLDER="@0@"'.format(get_option('prefix') / get_option('datadir') / 'haystat')]
if hyperscan.found()
  args += '-DHST_HAVE_HYPERSCAN'
endif
info = vcs_tag(input: configure_file(input: 'src/build_info.h.in', output: 'build_info.h.in', configuration: {'VCS_TAG': '@VCS_TAG@', 'COMPILER': 'gcc', 'FLAGS': ''}), output: 'build_info.h')
lab = static_library('lab', info,
  run_command(glob, 'src/os', 'src/stats', 'src/results', 'src/report', 'generators', 'bench', 'src/cli', check: true).stdout().split(),
  c_args: args, include_directories: includes, dependencies: deps)
lab_dep = declare_dependency(link_whole: library, link_with: lab, compile_args: args, include_directories: includes, dependencies: deps)
run_command('scripts/link-data.sh', meson.current_source_dir(), meson.current_build_dir(), check: true)
haystat = []
if fs.exists('src/cli/main.c')
haystat = executable('haystat', 'src/cli/main.c', link_whole: [lab, library], c_args: args, include_directories: includes, dependencies: deps)
endif

check = dependency('check')
test_args = ['-DTEST_SOURCE_ROOT="@0@"'.format(meson.current_source_dir()), '-DTEST_BUILD_ROOT="@0@"'.format(meson.current_build_dir())]
support = static_library('support', run_command(glob, 'tests/support', check: true).stdout().split(),
  c_args: args + test_args, include_directories: includes, dependencies: deps + [check])
foreach name : ['base', 'os', 'matchers', 'strings', 'models', 'stats', 'results', 'report', 'generators', 'bench', 'cli']
  s = run_command(glob, 'tests' / name, check: true).stdout().split()
  if s.length() > 0
    test(name, executable('test-' + name, s, c_args: test_args, link_with: support, dependencies: [lab_dep, check]), depends: haystat, timeout: 600)
  endif
endforeach
foreach f : run_command(glob, '--targets', check: true).stdout().split()
  executable('target-' + fs.stem(f), f, dependencies: lab_dep, c_args: matcher_args, build_by_default: false)
endforeach

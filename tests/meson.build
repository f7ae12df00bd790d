check = dependency('check', required: get_option('tests'))
if not check.found()
  subdir_done()
endif

support = static_library('support', 'support/brute_force.c', 'support/program.c', 'support/test.c',
  c_args: ['-DTEST_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
           '-DTEST_BUILD_ROOT="@0@"'.format(meson.project_build_root())],
  dependencies: [lab_dep, check])
suites = {
  'bench': files(
    'bench/test_harness.c', 'bench/test_hyperscan.c'),
  'cli': files(
    'cli/test_commands.c', 'cli/test_plugins.c', 'cli/test_studies.c'),
  'generators': files(
    'generators/test_streams.c'),
  'matchers': files(
    'matchers/test_answers.c', 'matchers/test_auto.c', 'matchers/test_counts.c'),
  'models': files(
    'models/test_cost.c', 'models/test_first_match.c'),
  'stats': files(
    'stats/test_statistics.c'),
  'strings': files(
    'strings/test_tools.c'),
}
foreach name, sources : suites
  test(name, executable('test-' + name, sources, link_with: support, link_language: 'cpp',
    dependencies: [lab_dep, check]), depends: haystat, timeout: 600)
endforeach

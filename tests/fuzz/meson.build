# Every build compiles the targets, so that they keep up with the code.
foreach name : ['claim', 'numbers', 'results', 'sequences', 'study', 'tables']
  if get_option('fuzz')
    executable('fuzz-' + name, name + '.c', dependencies: lab_dep, link_args: '-fsanitize=fuzzer',
      link_language: 'cpp')
  else
    static_library('fuzz-' + name, name + '.c', dependencies: lab_dep)
  endif
endforeach

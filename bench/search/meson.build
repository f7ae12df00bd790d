bench_sources += files(
  'apart.c', 'needles.c',
  'options.c',
  'pattern_list.c',
  'scanner.c',
  'trace.c',
  'window.c',
)

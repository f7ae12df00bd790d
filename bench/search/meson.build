bench_sources += files(
  'needles.c',
  'options.c',
  'pattern_list.c',
  'scanner.c',
  'trace.c',
  'window.c',
)

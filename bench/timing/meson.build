bench_sources += files(
  'counters.c',
  'heat.c',
  'placement.c',
  'race.c',
  'rotation.c',
  'shim.cpp',
  'stopwatch.c',
)

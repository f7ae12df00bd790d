bench_sources += files(
  'counters.c',
  'crowding.c',
  'heat.c',
  'pages.c',
  'placement.c',
  'race.c',
  'rotation.c',
  'shim.cpp',
  'stopwatch.c',
  'take.c',
)

bench_sources += files(
  'ini.c',
  'journal.c',
  'manifest.c',
  'merge.c',
  'open.c',
  'output.c',
  'resolved.c',
  'run.c',
  'study.c',
  'views.c',
)

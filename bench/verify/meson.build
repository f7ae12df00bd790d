bench_sources += files('case.c', 'fence.c', 'needs.c', 'shrink.c', 'spot_check.c',
  'suite.c', 'trial.c', 'verify.c')

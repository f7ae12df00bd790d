bench_sources += files('case.c', 'fence.c', 'needs.c', 'shrink.c', 'suite.c', 'trial.c', 'verify.c')

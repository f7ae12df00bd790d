bench_sources += files('trial.c', 'verify.c')

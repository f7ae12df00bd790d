bench_sources += files('adapters.c', 'cache.c', 'compile.c', 'phases.c', 'plugin.c', 'sources.c')

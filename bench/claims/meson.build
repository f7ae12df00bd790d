bench_sources += files(
  'enclosure.c', 'evaluate.c', 'judge.c', 'option.c', 'parse.c', 'tokens.c', 'trend.c', 'words.c')

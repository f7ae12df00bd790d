generator_sources = files(
  'alphabet.c', 'corpus/blocks.c', 'corpus/corpus.c', 'corpus/reader.c', 'corpus/sequences.c',
  'random_text.c', 'stream.c', 'workload.c')
generator_templates = files(
  'bulk_tmpl.c')

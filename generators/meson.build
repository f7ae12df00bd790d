generator_sources = files(
  'alphabet.c', 'choices.c', 'random_text.c', 'stream.c', 'workload.c')
generator_templates = files(
  'bulk_tmpl.c')
subdir('corpus')

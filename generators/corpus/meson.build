generator_sources += files(
  'blocks.c',
  'corpus.c',
  'detect.c',
  'gzip.c',
  'layers.c',
  'packing.c',
  'reader.c',
  'records.c',
  'residues.c',
  'sequences.c',
  'transcode.c',
  'unpack.c',
)

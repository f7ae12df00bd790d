bench_sources = files(
  'counting.c', 'isolate.c', 'long_text.c', 'parallel.c', 'peers/hyperscan.c',
  'timing/race.c', 'timing/rotation.c', 'timing/shim.cpp', 'trials/first_match.c')
subdir('claims')
subdir('experiments')
subdir('memory')
subdir('plugins')
subdir('verify')
subdir('runner')
subdir('search')
bench_templates = files(
  'trials/lane_trials_tmpl.c')

# Programs in targets/ that measure haystat itself.
speed_targets = ['auto', 'cost', 'instrument', 'sets', 'shim', 'textbook', 'trials']

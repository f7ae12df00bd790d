bench_sources = files(
  'counting.c', 'parallel.c', 'peers/hyperscan.c', 'timing/race.c', 'timing/rotation.c',
  'timing/shim.cpp', 'trials/first_match.c')
bench_templates = files(
  'trials/lane_trials_tmpl.c')

# Programs in targets/ that measure haystat itself.
speed_targets = ['cost', 'instrument', 'shim']

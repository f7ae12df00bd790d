bench_sources = files(
  'counting.c', 'isolate.c', 'parallel.c', 'peers/hyperscan.c', 'plugins/compile.c',
  'plugins/plugin.c', 'timing/race.c', 'timing/rotation.c', 'timing/shim.cpp',
  'trials/first_match.c', 'verify/trial.c', 'verify/verify.c')
subdir('experiments')
subdir('runner')
bench_templates = files(
  'trials/lane_trials_tmpl.c')

# Programs in targets/ that measure haystat itself.
speed_targets = ['auto', 'cost', 'instrument', 'shim', 'textbook', 'trials']

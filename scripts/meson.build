custom_target('completion', output: 'haystat', command: [haystat, 'help', '--completion'],
  capture: true, install: true, install_dir: get_option('datadir') / 'bash-completion/completions')

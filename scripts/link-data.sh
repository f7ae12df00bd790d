#!/bin/sh
# Usage: link-data.sh SOURCE BUILD
# Lets the program in a build folder find the files that an installation has in share/haystat.
set -eu
mkdir -p "$2/data"
ln -sfn "$1/bench/studies" "$2/data/studies"
ln -sfn "$1/plots" "$2/data/plots"
ln -sfn "$1/src/report/assets" "$2/data/report"
ln -sfn "$1/bench/plugins/include" "$2/data/plugins"

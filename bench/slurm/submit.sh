#!/bin/sh
# Usage: submit.sh STUDY DIR SHARDS [SBATCH_OPTION...]
# Runs a study as a Slurm job array in DIR/shards, and then merges the shards into DIR/merged.
# Submitting again finishes the shards that were cut short. HAYSTAT names the program.
set -eu
if [ $# -lt 3 ]; then
    echo "usage: $0 STUDY DIR SHARDS [SBATCH_OPTION...]" >&2
    exit 2
fi
study=$1 folder=$2 shards=$3
shift 3
job=$(dirname "$0")/job.sbatch
mkdir -p "$folder/shards"
array=$(sbatch --parsable --array="0-$((shards - 1))" "$@" "$job" shard "$folder" "$study" "$shards")
sbatch --parsable --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes "$@" \
    "$job" merge "$folder"

#!/bin/sh
#SBATCH --job-name=haystat
#SBATCH --ntasks=1
# One shard of a study, or the merge of them all. submit.sh passes the arguments.
set -eu
if [ "$1" = merge ]; then
    exec "${HAYSTAT:-haystat}" merge -o "$2/merged" "$2"/shards/*
fi
exec "${HAYSTAT:-haystat}" run "$3" -o "$2/shards/$SLURM_ARRAY_TASK_ID" \
    --shard "$SLURM_ARRAY_TASK_ID/$4" --threads "${SLURM_CPUS_PER_TASK:-1}" --resume

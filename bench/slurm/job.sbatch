#!/bin/sh
#SBATCH --job-name=haystat
#SBATCH --ntasks=1
# One shard of a study, or the merge of them all. submit.sh passes the arguments:
#     shard DIR STUDY SHARDS FIRST    where this array's task 0 is shard FIRST
#     merge DIR
set -eu
haystat=${HAYSTAT:-haystat}

# On a file system without locks, a run that is killed leaves a file .claim,PID,JOB,HOST behind.
# This job's own number is there if Slurm has started it again.
remove_claims_of_ended_jobs() {
    for claim in "$1"/.claim,*; do
        [ -e "$claim" ] || continue
        job=$(basename "$claim" | cut -d , -f 3)
        live=$(squeue --noheader --all --format %A) || return 0
        if [ "$job" = "$SLURM_JOB_ID" ] || { [ "$job" != 0 ] && ! echo "$live" | grep -qx "$job"; }; then
            rm -f "$claim"
        fi
    done
}

run_shard() {
    index=$((${4:-0} + SLURM_ARRAY_TASK_ID))
    remove_claims_of_ended_jobs "$1/shards/$index"
    # With --exclusive, the second is the whole node.
    threads=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
    exec "$haystat" run "$2" -o "$1/shards/$index" --shard "$index/$3" --threads "$threads" --resume
}

# DIR/merged appears whole or not at all, so a merge that was cut short can be submitted again.
merge() {
    if [ -e "$1/merged/report.html" ]; then
        echo "The shards are merged already, in $1/merged."
        return
    fi
    status=0
    "$haystat" merge -o "$1/merging-$SLURM_JOB_ID" "$1"/shards/* || status=$?
    if [ "$status" -le 1 ]; then # 1 is a negative finding
        mv -T "$1/merging-$SLURM_JOB_ID" "$1/merged"
        echo "The results are now in $1/merged."
    fi
    return "$status"
}

case $1 in
merge) merge "$2" ;;
shard) shift && run_shard "$@" ;;
esac

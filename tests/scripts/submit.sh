#!/usr/bin/env bash
# What bench/slurm asks of Slurm, which is mocked: sbatch runs each job at once.
source "$(dirname "$0")/common.sh"
export HAYSTAT=$PWD/bin/logged REAL=$haystat PATH=$PWD/bin:$PATH SLURM_CPUS_ON_NODE=2
mkdir bin
mock logged <<'MOCK'
echo "$*" >>ran
exec "$REAL" "$@"
MOCK
mock scontrol <<<'echo "MaxArraySize            = 3"'
mock squeue <<<'echo 77'
mock sbatch <<'MOCK'
options=
last=0
while [[ $1 != *job.sbatch ]]; do
    [[ ! $1 =~ ^--array=0-([0-9]+) ]] || last=${BASH_REMATCH[1]}
    options+=" $1"
    shift
done
echo "$2$options" >>submitted
id=$(wc -l <submitted)
for ((task = 0; task <= last; task++)); do
    SLURM_JOB_ID=$id SLURM_ARRAY_TASK_ID=$task sh "$@" >&2 || echo "$2 $task" >>failed
done
echo "$id;cluster"
MOCK

submit() {
    : >submitted
    : >failed
    "$root/bench/slurm/submit.sh" s.ini "$@"
    cat submitted failed
}

printf '[model m]\n' >s.ini
echo "The options that shape the shards' jobs do not reach the merge"
submit a 3 -p short --array=0-2%1 --dependency afterok:9 -d after:8 --exclusive --time=5
grep -qx 'shard --parsable -p short --array=0-2%1 --dependency afterok:9 .* --time=5' submitted
grep -qx 'merge --parsable -p short --time=5 --dependency=afterok:1 --kill-on-invalid-dep=yes' submitted
grep -q -- '--shard 2/3 --threads 2' ran
[[ -s a/merged/m.csv && ! -s failed ]]

echo "Submitting again fails nothing, and only the claim of an ended job is removed"
touch a/shards/0/.claim,1,76,far
submit a 3
[[ ! -s failed ]]
touch a/shards/1/.claim,1,77,far
submit a 3
[[ $(<failed) == 'shard 1' ]]

echo "More shards than an array may have are split"
submit b 4
grep -q -- '^merge .*--dependency=afterok:1:2 ' submitted
[[ $(echo b/shards/*) == 'b/shards/0 b/shards/1 b/shards/2 b/shards/3' && ! -s failed ]]
cmp a/merged/m.csv b/merged/m.csv
[[ $(submit c 4 --array=0-3%1 2>&1) == *'at most 3 tasks'* ]]

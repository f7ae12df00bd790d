#!/usr/bin/env bash
# bench/slurm on a private one-node Slurm, on loopback.
source "$(dirname "$0")/common.sh"
trap 'kill $(jobs -p) || true; wait; rm -rf "$scratch"' EXIT
chmod 755 .
mkdir state spool
(umask 077 && head -c 1024 /dev/urandom >munge.key)
export SLURM_CONF=$scratch/slurm.conf HAYSTAT=$scratch/logged
cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=26817
SlurmdPort=26818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize=3
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=node NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
CONF
/usr/sbin/munged --foreground --force --key-file=munge.key --socket="$scratch/munge.socket" \
    --pid-file=munge.pid --seed-file=munge.seed &
sleep 1
/usr/sbin/slurmctld -D &
/usr/sbin/slurmd -D -N node &
sleep 2
study=$root/tests/data/format-1/study.ini
printf '#!/bin/sh\necho "$*" >>"%s/ran"\nexec "%s" "$@"\n' "$scratch" "$haystat" >logged
chmod +x logged

# submit DIR SHARDS [SBATCH_OPTION...]: waits for the merge, which must run once and succeed.
submit() {
    local merge
    : >ran
    merge=$("$root/bench/slurm/submit.sh" "$study" "$@")
    for _ in $(seq 120); do
        [[ -z $(squeue --noheader) ]] || sleep 1
    done
    [[ $(scontrol show job "$merge" | grep -o 'JobState=[A-Z]*') == JobState=COMPLETED ]]
    cmp single/classic.csv "$1/merged/classic.csv"
    cmp single/counts.csv "$1/merged/counts.csv"
}

"$haystat" run "$study" -o single
submit split 4
grep -q -- '--threads 1' ran

first=$(sbatch --parsable --wrap true)
submit job 3 --array=0-2%1 --dependency="afterok:$first" --exclusive
[[ $(grep -c -- '--threads 2' ran) == 3 && $(grep -c ^merge ran) == 1 ]]

# Finished shards are submitted again, and come to another CPU.
rm -r job/merged
sed -i 's/"cpu": "/&another /' job/shards/*/manifest.json
submit job 3

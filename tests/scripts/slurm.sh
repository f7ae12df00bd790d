#!/usr/bin/env bash
# bench/slurm on a private one-node Slurm, on loopback.
source "$(dirname "$0")/common.sh"
trap 'kill $(jobs -p) || true; wait; rm -rf "$scratch"' EXIT
chmod 755 .
mkdir state spool
(umask 077 && head -c 1024 /dev/urandom >munge.key)
export SLURM_CONF=$scratch/slurm.conf HAYSTAT=$haystat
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
SlurmdParameters=config_overrides
NodeName=node NodeAddr=127.0.0.1 CPUs=1
PartitionName=all Nodes=node Default=YES State=UP
CONF
/usr/sbin/munged --foreground --force --key-file=munge.key --socket="$scratch/munge.socket" \
    --pid-file=munge.pid --seed-file=munge.seed &
sleep 1
/usr/sbin/slurmctld -D &
/usr/sbin/slurmd -D -N node &
sleep 2
study=$root/tests/data/format-1/study.ini
"$root/bench/slurm/submit.sh" "$study" job 3
for _ in $(seq 90); do
    [[ -f job/merged/report.html ]] || sleep 1
done
"$haystat" run "$study" -o single
cmp single/classic.csv job/merged/classic.csv
cmp single/counts.csv job/merged/counts.csv

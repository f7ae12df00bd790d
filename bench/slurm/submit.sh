#!/usr/bin/env bash
# Usage: submit.sh STUDY DIR SHARDS [SBATCH_OPTION...]
# Runs a study as a Slurm job array in DIR/shards, and then merges the shards into DIR/merged.
# Submitting again finishes the shards that were cut short. HAYSTAT names the program.
set -euo pipefail

fail() {
    echo "$*" >&2
    exit 2
}

(($# >= 3)) || fail "usage: $0 STUDY DIR SHARDS [SBATCH_OPTION...]"
study=$1 folder=$2 shards=$3
shift 3
[[ $shards =~ ^([1-9][0-9]{0,4}|100000)$ ]] || fail "SHARDS is '$shards', and must be from 1 to 100000"
job=$(dirname "$0")/job.sbatch

# The merge keeps the user's account, partition, limits and so on, but not what shapes the shards'
# jobs or says when they start. sbatch takes any unambiguous start of an option's name.
merge_options=()
own_array=${SBATCH_ARRAY_INX:+yes}
is_value=
for word in "$@"; do
    if [[ $is_value ]]; then
        is_value=
        continue
    fi
    case $word in
    --ar*=* | -a?*) own_array=yes ;;
    --ar* | -a) own_array=yes is_value=yes ;;
    --dep*=* | -d?* | --exclus* | --ho* | -H) ;;
    --dep* | -d) is_value=yes ;;
    *) merge_options+=("$word") ;;
    esac
done

# The most tasks that one array may have. Where Slurm does not say, all are tried at once.
largest_array() {
    local config key most=$shards
    config=$(scontrol show config 2>/dev/null) || true
    for key in MaxArraySize max_array_tasks; do
        if [[ $config =~ $key\ *=\ *([0-9]+) ]] && ((BASH_REMATCH[1] < most)); then
            most=${BASH_REMATCH[1]}
        fi
    done
    echo "$most"
}

step=$(largest_array)
((step > 0)) || fail "This cluster allows no job arrays; submit 'haystat run --shard I/K' for each I."
if [[ $own_array ]] && ((step < shards)); then
    fail "An array here has at most $step tasks; leave --array out, and $shards shards are split."
fi

mkdir -p "$folder/shards"
arrays=
for ((first = 0; first < shards; first += step)); do
    count=$((shards - first < step ? shards - first : step))
    array=(--array="0-$((count - 1))")
    [[ ! $own_array ]] || array=()
    id=$(sbatch --parsable "${array[@]}" "$@" "$job" shard "$folder" "$study" "$shards" "$first") ||
        fail "The shards from $first on, and the merge, were not submitted."
    [[ $id ]] || exit 0 # --test-only
    arrays+=:${id%%;*}
done
env -u SBATCH_ARRAY_INX -u SBATCH_EXCLUSIVE sbatch --parsable "${merge_options[@]}" \
    --dependency="afterok$arrays" --kill-on-invalid-dep=yes "$job" merge "$folder"

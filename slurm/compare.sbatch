#!/bin/sh
# `anystar compare` as a Slurm job array. Each task runs one shard, and writes it into the folder RESULTS.
#
#     sbatch --array=1-4 slurm/compare.sbatch RESULTS FILE... [the flags of compare]
#     anystar compare --merge RESULTS --csv all.csv --html report.html
#
# A task that is cancelled or runs out of time keeps its finished runs, and the same sbatch line resumes.
# With --array=3 or --array=2,4 in it, only those tasks do: the names in RESULTS tell how many shards there are.
# ANYSTAR_SHARDS overrides that number. ANYSTAR names the program, if it is not on the PATH.
# Flags of sbatch override the lines below. Those ask for no memory: sbatch refuses --mem beside --mem-per-cpu,
# so a line with either would rule out the other. Give the one that your cluster wants.
#
#SBATCH --job-name=anystar
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=1:00:00
#SBATCH --output=anystar-%A_%a.log
set -eu

# As many as the array above has tasks.
default_shards=4

fail() {
    printf '%s\n' "$1" >&2
    exit 2
}

# Each number of shards that RESULTS has a file for, and that has room for all tasks of this array.
earlier_divisions() {
    for file in "$results"/shard-*-of-*.jsonl; do
        count=${file##*-of-}
        count=${count%.jsonl}
        case $count in
            '' | *[!0-9]*) ;;
            *) [ "$count" -lt "$last" ] || echo "$count" ;;
        esac
    done | sort -nu
}

# An array 1-N is the whole comparison, unless it can be a part of an earlier one.
count_shards() {
    # shellcheck disable=SC2046 # They are numbers.
    set -- $(earlier_divisions)
    if [ "${SLURM_ARRAY_TASK_COUNT:-}" = "$last" ] && [ "${1:-$last}" = "$last" ]; then
        echo "$last"
    elif [ $# -eq 1 ]; then
        echo "$1"
    elif [ $# -eq 0 ] && [ "$last" -le $default_shards ]; then
        echo $default_shards
    else
        fail "$results does not tell how many shards there are; say so in ANYSTAR_SHARDS"
    fi
}

shard=${SLURM_ARRAY_TASK_ID:-} last=${SLURM_ARRAY_TASK_MAX:-}
if [ $# -lt 2 ] || [ -z "$shard" ] || [ -z "$last" ] || [ "${SLURM_ARRAY_TASK_MIN:-0}" -lt 1 ]; then
    fail "usage: sbatch --array=1-N compare.sbatch RESULTS FILE... [the flags of compare]"
fi
results=$1
shift
shards=${ANYSTAR_SHARDS:-$(count_shards)}

echo "shard $shard of $shards" >&2
mkdir -p -- "$results"
exec "${ANYSTAR:-anystar}" compare --shard "$shard/$shards" --jsonl="$results/shard-$shard-of-$shards.jsonl" "$@"

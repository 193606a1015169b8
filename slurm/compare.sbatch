#!/bin/sh
# `anystar compare` as a Slurm job array. Each task runs one shard, and writes it into the folder RESULTS.
#
#     sbatch --array=1-4 slurm/compare.sbatch RESULTS FILE... [the flags of compare]
#     anystar compare --merge RESULTS --csv all.csv --html report.html
#
# A task that is cancelled or runs out of time keeps its finished runs, and the same sbatch line resumes.
# ANYSTAR names the program, if it is not on the PATH. Flags of sbatch override the lines below.
#
#SBATCH --job-name=anystar
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --mem=4G
#SBATCH --time=1:00:00
#SBATCH --output=anystar-%A_%a.log
set -eu

shard=${SLURM_ARRAY_TASK_ID:-} shards=${SLURM_ARRAY_TASK_MAX:-}
if [ $# -lt 2 ] || [ "${SLURM_ARRAY_TASK_MIN:-}" != 1 ] || [ "${SLURM_ARRAY_TASK_COUNT:-}" != "$shards" ]; then
    echo "usage: sbatch --array=1-N compare.sbatch RESULTS FILE... [the flags of compare]" >&2
    exit 2
fi
results=$1
shift

mkdir -p -- "$results"
exec "${ANYSTAR:-anystar}" compare --shard "$shard/$shards" --jsonl="$results/shard-$shard-of-$shards.jsonl" "$@"

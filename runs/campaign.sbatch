#!/bin/sh
# One shard of a calibrate or scan campaign, as a task of a Slurm job array that starts at 1:
#
#   sbatch --array=1-10 runs/campaign.sbatch out/pp calibrate runs/lisa-segmented.yaml --injections 1000
#   ./relicmc merge out/pp/shard-* --out out/pp
#
# Submit it again to finish shards that were cut short. The run needs a seed, so that the shards
# agree. RELICMC names the program; the default is ./relicmc.
#SBATCH --job-name=relicmc
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=01:00:00
set -eu

out=${1:?give an output folder, then the arguments of calibrate or scan}
shift
k=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
n=${SLURM_ARRAY_TASK_MAX:?}
export RELICMC_OPTS="${RELICMC_OPTS:--Xmx700m}"
exec "${RELICMC:-./relicmc}" "$@" --shard "$k/$n" --out "$out/shard-$k-of-$n" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --resume

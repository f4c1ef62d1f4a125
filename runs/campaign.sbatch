#!/bin/sh
# One shard of a calibrate or scan campaign, as a task of a Slurm job array that starts at 0 or 1:
#
#   sbatch --array=1-10 runs/campaign.sbatch out/pp calibrate runs/lisa-segmented.yaml --injections 1000
#   ./relicmc merge out/pp/shard-* --out out/pp
#
# The first submission sets the number of shards, which the file "shards" in the output folder keeps.
# Submit any of its tasks again, as with --array=2,7, to finish shards that were cut short. To begin
# with a part of the array, set RELICMC_ARRAY to the whole, as in RELICMC_ARRAY=1-10.
# The run needs a seed, so that the shards agree. RELICMC names the program; the default is ./relicmc.
#SBATCH --job-name=relicmc
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=01:00:00
set -eu

refuse() {
  echo "campaign.sbatch: $1" >&2
  exit 2
}

out=${1:?give an output folder, then the arguments of calibrate or scan}
shift
task=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
record=$out/shards

if [ ! -e "$record" ]; then
  array=${RELICMC_ARRAY:-}
  # A campaign that has no record shows its size in the names of its shards.
  for shard in "$out"/shard-*-of-*; do
    [ ! -d "$shard" ] || array=${array:-1-${shard##*-of-}}
  done
  if [ -z "$array" ]; then
    # These describe only this submission, so they are believed only the first time.
    first=${SLURM_ARRAY_TASK_MIN:-1}
    last=${SLURM_ARRAY_TASK_MAX:?}
    [ "${SLURM_ARRAY_TASK_COUNT:-$((last - first + 1))}" -eq $((last - first + 1)) ] ||
      refuse "the first submission must be a whole array with no gaps, or else set RELICMC_ARRAY"
    array=$first-$last
  fi
  case $array in
    [01]-*[!0-9]* | [01]-) refuse "expected an array such as 1-10, not $array" ;;
    [01]-*) ;;
    *) refuse "the array must start at 0 or 1, not as $array does; for a part of one, set RELICMC_ARRAY" ;;
  esac
  # Tasks start together. Only one link can succeed, and it shows a whole file.
  mkdir -p "$out"
  draft=$(mktemp "$out/.shards.XXXXXX")
  echo "$array" >"$draft"
  chmod a+r "$draft"
  ln "$draft" "$record" 2>/dev/null || [ -e "$record" ] || mv "$draft" "$record"
  rm -f "$draft"
fi

IFS=- read -r first last <"$record"
k=$((task - first + 1))
n=$((last - first + 1))
if [ "$k" -lt 1 ] || [ "$k" -gt "$n" ]; then
  refuse "task $task is not of the array $first-$last that $record records; choose another folder"
fi
export RELICMC_OPTS="${RELICMC_OPTS:--Xmx700m}"
exec "${RELICMC:-./relicmc}" "$@" --shard "$k/$n" --out "$out/shard-$k-of-$n" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --resume

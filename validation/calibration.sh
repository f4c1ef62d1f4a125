#!/bin/sh
# Runs the campaigns of docs/methods/validation.md, and keeps their results in validation/calibration/.
set -eu
cd "$(dirname -- "$0")/.."
kept=validation/calibration
mkdir -p "$kept"

# Takes a name, the files to keep, and relicmc's arguments.
campaign() {
  name=$1
  files=$2
  shift 2
  echo "== $name"
  ./relicmc "$@" --out "out/calibration/$name" --force
  for file in $files; do
    cp "out/calibration/$name/$file" "$kept/$name.${file##*.}"
  done
}

campaign pp 'calibration.json pp.png' \
  calibrate runs/lisa-segmented.yaml --injections 1000 --from prior --set data.draw=gaussian
campaign segmented calibration.json \
  calibrate runs/lisa-r-only.yaml --injections 1000
campaign segmented-3-modes calibration.json \
  calibrate runs/lisa-r-only.yaml --injections 1000 --set data.periods=1000
campaign integrated calibration.json \
  calibrate runs/lisa-integrated.yaml --injections 1000
campaign integrated-tracking calibration.json \
  calibrate runs/lisa-integrated.yaml --injections 1000 --from prior --set data.filter=tracking
campaign free-noise calibration.json \
  calibrate validation/free-noise.yaml --injections 500 --from prior
campaign map 'scan.csv scan.png' \
  scan runs/lisa-r-only.yaml --grid beta=-2.08:-1.94:15 --grid alpha_t=0:0.02:21

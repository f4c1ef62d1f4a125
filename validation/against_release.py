#!/usr/bin/env python3
"""Times this checkout against release 0.1.0, and other runs against the main example.

Usage: against_release.py OLD_LAUNCHER [STORED.yaml CAMPAIGN.yaml HARD.yaml]

The run files replace the main example with stored data, the one for campaigns, and the hard one. The rows with pulsars
need the data that their run files name.
"""

import sys
import tempfile
from pathlib import Path

from timing import HARD, LAUNCHER, MAIN, ROOT, Command, Pairs, publish, settings, table, timed, verdict

RUNS = ROOT / "runs"
RESTATED = ("signal.0={model: formula, omega: 'omega_break * x^alpha_low * ((1 + x^(1/smoothness))/2)"
            "^((alpha_high - alpha_low)*smoothness)', let: {x: f/break_frequency}}")
MOST_MEGABYTES = 400


def against_release(old: Path, example: Command, campaign: str) -> None:
    jobs: list[tuple[str, Command, int, float]] = [
        ("The main example, with plots", example, 15, 1),
        ("The same to an ESS of a million, with no plots", [*example, "--no-plots", *settings("sampler.ess=1000000")],
         11, 1.5),
        ("400 injections", ["calibrate", campaign, "--injections", "400"], 5, 1.5)]
    found = [Pairs.of([old, *job], [LAUNCHER, *job], repeats) for _, job, repeats, _ in jobs]
    before, now = found[1].first.megabytes, found[1].second.megabytes
    publish("Against release 0.1.0",
            table("Job | 0.1.0, seconds | Now | Speed-up | Target | Result",
                  [f"{name} | {pairs.cells()} | {target:g} | {verdict(pairs.ratio >= target)}"
                   for (name, _, _, target), pairs in zip(jobs, found)]),
            f"The million effective samples took {now:.0f} MB, and {before:.0f} MB in 0.1.0. "
            f"The target of {MOST_MEGABYTES} MB is {verdict(now < MOST_MEGABYTES)}.\n")


def against_example(example: Command, hard: str) -> None:
    jobs: list[tuple[str, Command, Command, float]] = [
        ("The hard phase transition", ["run", hard], example, 15),
        ("The same as a formula, over the built-in model", ["run", hard, *settings(RESTATED)], ["run", hard], 1.5),
        ("`ten-sites.yaml`: 45 pairs in 10,000 segments", ["run", ROOT / "validation" / "ten-sites.yaml"], example, 3)]
    if (RUNS / "data" / "nanograv15").exists():
        jobs += [("`runs/nanograv-power-law.yaml`", ["run", RUNS / "nanograv-power-law.yaml"], example, 1),
                 ("`runs/nanograv-and-ground.yaml`", ["run", RUNS / "nanograv-and-ground.yaml"], example, 10)]
    rows = []
    for name, job, other, most in jobs:
        pairs = Pairs.of([LAUNCHER, *job], [LAUNCHER, *other], 3)
        rows.append(f"{name} | {pairs.cells()} | {most:g} | {verdict(pairs.ratio <= most)}")
    publish("Against the main example", table("Job | Seconds | Over | Ratio | At most | Result", rows))


def main() -> None:
    if len(sys.argv) not in (2, 5):
        sys.exit(__doc__)
    old = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        # A first start also builds, and makes the class archive.
        for launcher in (LAUNCHER, old):
            timed([launcher, "simulate", MAIN], Path(scratch) / "draw")
        stored, campaign, hard = sys.argv[2:] or [str(MAIN), str(MAIN), str(HARD / "phase-transition.yaml")]
        example = ["run", stored, *([] if sys.argv[2:] else settings(f"data.source={scratch}/draw/data.csv"))]
        against_release(old, example, campaign)
        against_example(example, hard)


if __name__ == "__main__":
    main()

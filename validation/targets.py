#!/usr/bin/env python3
"""Measures the targets of speed, each as the ratio of two commands that take turns.

release   The main example and a campaign, against commit e2f6d4b. It needs that commit's launcher
hard      The hard runs, against the main example
others    Other kinds of data, and a formula. The rows with pulsars need the data that their run files name
"""

import tempfile
from pathlib import Path

from timing import HARD, LAUNCHER, MAIN, ROOT, RUNS, Command, Pairs, arguments, publish, settings, table, timed, verdict

RELEASE = "e2f6d4b"
MOST_MEGABYTES = 400
TRANSITION: Command = ["run", HARD / "phase-transition.yaml"]
RESTATED = ("signal.0={model: formula, omega: 'omega_break * x^alpha_low * ((1 + x^(1/smoothness))/2)"
            "^((alpha_high - alpha_low)*smoothness)', let: {x: f/break_frequency}}")

# A row's name, a command, the command that it is divided by, and the greatest ratio that meets the target.
Ratio = tuple[str, Command, Command, float]


def against_release(old: Path, example: Command, repeats: int | None) -> None:
    # A first start also builds, and makes the class archive.
    timed([old, "fisher", MAIN, "--no-plots"])
    million = [*example, "--no-plots", *settings("sampler.ess=1000000")]
    jobs: list[tuple[str, Command, int, float]] = [
        ("The main example, with plots", example, 9, 1),
        ("The same to an ESS of a million, with no plots", million, 5, 1),
        ("400 injections", ["calibrate", MAIN, "--injections", "400"], 3, 2)]
    found = [Pairs.of([old, *job], [LAUNCHER, *job], repeats or usual) for _, job, usual, _ in jobs]
    publish(f"Against commit {RELEASE}",
            table(f"Job | {RELEASE}, seconds | Now | Speed-up | At least | Result",
                  [f"{name} | {pairs.cells()} | {least:g} | {verdict(pairs.ratio >= least)}"
                   for (name, _, _, least), pairs in zip(jobs, found)]),
            table(f"Job | {RELEASE}, peak MB | Now | Under {MOST_MEGABYTES}",
                  [f"{name} | {pairs.first.megabytes:.0f} | {pairs.second.megabytes:.0f} | "
                   + verdict(pairs.second.megabytes < MOST_MEGABYTES) for (name, *_), pairs in zip(jobs[:2], found)]))


def hard_runs(example: Command) -> list[Ratio]:
    return [("`phase-transition.yaml`", TRANSITION, example, 5),
            ("`twenty-bins.yaml`", ["run", HARD / "twenty-bins.yaml"], example, 15),
            ("`fifty-parameters.yaml`", ["run", HARD / "fifty-parameters.yaml"], example, 30)]


def other_runs(example: Command) -> list[Ratio]:
    jobs: list[Ratio] = [
        ("The hard transition as a formula, over the built-in model", [*TRANSITION, *settings(RESTATED)], TRANSITION,
         1.5),
        ("`ten-sites.yaml`: 45 pairs in 10,000 segments", ["run", ROOT / "validation" / "ten-sites.yaml"], example, 3)]
    if (RUNS / "data" / "nanograv15").exists():
        jobs += [("`runs/nanograv-power-law.yaml`", ["run", RUNS / "nanograv-power-law.yaml"], example, 1),
                 ("`runs/nanograv-and-ground.yaml`", ["run", RUNS / "nanograv-and-ground.yaml"], example, 10)]
    return jobs


def ratios(title: str, jobs: list[Ratio], repeats: int | None) -> None:
    rows = []
    for name, job, other, most in jobs:
        pairs = Pairs.of([LAUNCHER, *job], [LAUNCHER, *other], repeats or 3)
        rows.append(f"{name} | {pairs.cells()} | {most:g} | {verdict(pairs.ratio <= most)} | "
                    f"{pairs.first.provenance['likelihood_calls']:,} | {pairs.first.megabytes:.0f}")
    publish(title, table("Job | Seconds | Over | Ratio | At most | Result | Likelihood calls | Peak MB", rows))


def main() -> None:
    parser = arguments(__doc__, ["release", "hard", "others"])
    parser.add_argument("--release", type=Path, help=f"the launcher of commit {RELEASE}")
    given = parser.parse_args()
    if "release" in given.sections and not given.release:
        parser.error("the section 'release' needs --release")
    with tempfile.TemporaryDirectory() as scratch:
        timed([LAUNCHER, "simulate", MAIN], Path(scratch) / "draw")
        example: Command = ["run", MAIN, *settings(f"data.source={scratch}/draw/data.csv")]
        if "release" in given.sections:
            against_release(given.release.resolve(), example, given.repeats)
        if "hard" in given.sections:
            ratios("The hard runs against the main example", hard_runs(example), given.repeats)
        if "others" in given.sections:
            ratios("Other runs against the main example", other_runs(example), given.repeats)


if __name__ == "__main__":
    main()

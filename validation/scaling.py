#!/usr/bin/env python3
"""Measures what a second thread gains, and what ten times the work costs.

The rows with a free spectrum need the data that runs/nanograv-power-law.yaml names.
"""

import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from timing import HARD, LAUNCHER, MAIN, ROOT, Command, Pairs, median, publish, settings, table, timed, verdict

RUNS = ROOT / "runs"
LEAST_GAIN = 1.7
GROUND = ("{estimator: cross-spectrum, source: simulated, duration: 1 yr, band: [10, 500], segment_width: 0.25, "
          f"detector: {{name: ground, sites: [H1, L1, V1], asd: '{RUNS / 'data' / 'toy-asd.txt'}'}}}}")
STORED = ("{{estimator: segmented, source: '{}', duration: 1 yr, periods: 100, band: [1e-4, 1], segment_width: 9.4e-5, "
          "detector: {{name: lisa-5gm, overlap: published}}}}")


def run(file: Path, *pairs: str) -> Command:
    return [LAUNCHER, "run", file, "--no-plots", *settings(*pairs)]


def twice_at_once(command: Command) -> float:
    """The mean seconds of two copies that run side by side. They share nothing, so they show what the machine gives."""
    with ThreadPoolExecutor(2) as pool:
        return statistics.mean(timing.seconds for timing in pool.map(timed, [command, command]))


def threads() -> None:
    jobs: dict[str, Command] = {
        "The main example to an ESS of 5 million": run(MAIN, "sampler.ess=5000000"),
        "The same with the direct likelihood, to 200,000": run(MAIN, "likelihood=direct", "sampler.ess=200000"),
        "`hard/phase-transition.yaml` to 100,000": run(HARD / "phase-transition.yaml", "sampler.ess=100000"),
        "400 injections": [LAUNCHER, "calibrate", MAIN, "--injections", "400", "--no-plots"]}
    rows = []
    for name, job in jobs.items():
        one, two = ([*job, "--threads", count] for count in "12")
        rounds = [(timed(one), timed(two), twice_at_once(one)) for _ in range(3)]
        pairs = Pairs.of_timings([(first, second) for first, second, _ in rounds])
        control = statistics.median(2 * first.seconds / both for first, _, both in rounds)
        busy = " and ".join(f"{own.cpu_seconds / own.seconds:.2f}" for own in (pairs.first, pairs.second))
        rows.append(f"{name} | {pairs.cells()} | {verdict(pairs.ratio >= LEAST_GAIN)} | {control:.2f} | {busy}")
    publish("A second thread",
            table(f"Job | One, seconds | Two | Gain | {LEAST_GAIN} or more | Gain of two copies | Busy cores", rows))


def copies(data_set: str, count: int) -> str:
    return f"data=[{', '.join([data_set] * count)}]"


def series(folder: Path, days: int) -> Command:
    timed([LAUNCHER, "simulate", RUNS / "lisa-series.yaml", "--series", *settings(f"data.duration={days} d")], folder)
    return run(folder / "series.yaml")


def growth(scratch: Path) -> None:
    timed([LAUNCHER, "simulate", MAIN], scratch / "draw")
    stored = STORED.format(scratch / "draw" / "data.csv")
    sites = ROOT / "validation" / "ten-sites.yaml"
    pulsars, spectrum = RUNS / "pulsar-array.yaml", RUNS / "lisa-aet.yaml"
    jobs = {
        "ESS, from 100,000": (run(MAIN, "sampler.ess=100000"), run(MAIN, "sampler.ess=1000000")),
        "ESS, from 500,000": (run(MAIN, "sampler.ess=500000"), run(MAIN, "sampler.ess=5000000")),
        "`segmented` segments, from 10,637": (run(MAIN), run(MAIN, "data.segment_width=9.4e-6", "data.periods=10")),
        "`single` segments as means, from 19,980": tuple(
            run(spectrum, "data.segment_model=mean", f"data.segment_width={width}") for width in (5e-6, 5e-7)),
        "Segments of ten sites, from 10,000": (run(sites), run(sites, "data.segment_width=0.005")),
        "Pulsars, from 100": (run(pulsars, "data.pulsars=100"), run(pulsars, "data.pulsars=1000")),
        "Bins of a pulsar array, from 25": (run(pulsars, "data.bins=25"), run(pulsars, "data.bins=250")),
        "Days of a time series, from 300": (series(scratch / "short", 300), series(scratch / "long", 3000)),
        "Data sets from files, from 3": (run(MAIN, copies(stored, 3)), run(MAIN, copies(stored, 30))),
        "Networks, from 3": tuple(run(RUNS / "ground-pair.yaml", copies(GROUND, count)) for count in (3, 30))}
    if (RUNS / "data" / "nanograv15").exists():
        refit = RUNS / "nanograv-power-law.yaml"
        free = f"{{estimator: free-spectrum, source: '{RUNS / 'data' / 'nanograv15'}', bins: 14}}"
        jobs["Free spectra, from 3"] = (run(refit, copies(free, 3)), run(refit, copies(free, 30)))
    rows = []
    for name, commands in jobs.items():
        small, large = (median([timed(command) for _ in range(repeats)]) for command, repeats in zip(commands, (3, 1)))
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        rows.append(f"{name} | {small.seconds:.1f} to {large.seconds:.1f} | {time:.1f} | "
                    f"{small.megabytes:.0f} to {large.megabytes:.0f} | {memory:.1f} | "
                    + verdict(max(time, memory) <= 10))
    publish("Ten times the work", table("Ten times the | Seconds | Factor | Peak MB | Factor | At most 10", rows))


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        growth(Path(scratch))
    threads()


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Measures what ten times the work costs, and what a second thread gains.

data      Ten times the samples, segments, pulsars or data sets. The row with free spectra needs the data that
          runs/nanograv-power-law.yaml names
model     Ten times the knots, periods, multipoles or points of a map
threads   A second thread
"""

import statistics
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from timing import (HARD, LAUNCHER, MAIN, ROOT, RUNS, Command, Pairs, arguments, median, publish, settings, table,
                    timed, verdict)

LEAST_GAIN = 1.7
GROUND = ("{estimator: cross-spectrum, source: simulated, duration: 1 yr, band: [10, 500], segment_width: 0.25, "
          f"detector: {{name: ground, sites: [H1, L1, V1], asd: '{RUNS / 'data' / 'toy-asd.txt'}'}}}}")
STORED = ("{{estimator: segmented, source: '{}', duration: 1 yr, periods: 100, band: [1e-4, 1], segment_width: 9.4e-5, "
          "detector: {{name: lisa-5gm, overlap: published}}}}")
CMB = "{estimator: cmb-bb, source: simulated, noise: 2 uK-arcmin, beam: 5 arcmin, sky_fraction: 0.7}"
LINEAR, QUADRATIC = 10, 100

# What grows, its first size, the command for a size, and by what factor the job itself grows with ten times the size.
Growth = tuple[str, int, Callable[[int], Command], int]


def run(file: Path, *pairs: str) -> Command:
    return [LAUNCHER, "run", file, "--no-plots", *settings(*pairs)]


def twice_at_once(command: Command) -> float:
    """The mean seconds of two copies that run side by side. They share nothing, so they show what the machine gives."""
    with ThreadPoolExecutor(2) as pool:
        return statistics.mean(timing.seconds for timing in pool.map(timed, [command, command]))


def threads(repeats: int) -> None:
    jobs: dict[str, Command] = {
        "The main example to an ESS of 5 million": run(MAIN, "sampler.ess=5000000"),
        "The same with the direct likelihood, to 200,000": run(MAIN, "likelihood=direct", "sampler.ess=200000"),
        "`hard/phase-transition.yaml` to 100,000": run(HARD / "phase-transition.yaml", "sampler.ess=100000"),
        "400 injections": [LAUNCHER, "calibrate", MAIN, "--injections", "400", "--no-plots"]}
    rows = []
    for name, job in jobs.items():
        one, two = ([*job, "--threads", count] for count in "12")
        rounds = [(timed(one), timed(two), twice_at_once(one)) for _ in range(repeats)]
        pairs = Pairs.of_timings([(first, second) for first, second, _ in rounds])
        control = statistics.median(2 * first.seconds / both for first, _, both in rounds)
        busy = " and ".join(f"{timing.cpu_seconds / timing.seconds:.2f}" for timing in (pairs.first, pairs.second))
        rows.append(f"{name} | {pairs.cells()} | {verdict(pairs.ratio >= LEAST_GAIN)} | {control:.2f} | {busy}")
    publish("A second thread",
            table(f"Job | One, seconds | Two | Gain | {LEAST_GAIN} or more | Gain of two copies | Busy cores", rows))


def copies(data_set: str, count: int) -> str:
    return f"data=[{', '.join([data_set] * count)}]"


def series(folder: Path, days: int) -> Command:
    timed([LAUNCHER, "simulate", RUNS / "lisa-series.yaml", "--series", *settings(f"data.duration={days} d")], folder)
    return run(folder / "series.yaml")


def of_data(scratch: Path) -> list[Growth]:
    timed([LAUNCHER, "simulate", MAIN], scratch / "draw")
    stored = STORED.format(scratch / "draw" / "data.csv")
    sites, pulsars = ROOT / "validation" / "ten-sites.yaml", RUNS / "pulsar-array.yaml"
    jobs: list[tuple[str, int, Callable[[int], Command]]] = [
        ("ESS", 100_000, lambda n: run(MAIN, f"sampler.ess={n}")),
        ("ESS", 500_000, lambda n: run(MAIN, f"sampler.ess={n}")),
        ("`segmented` segments", 10_000,
         lambda n: run(MAIN, f"data.segment_width={0.9999 / n}", f"data.periods={1_000_000 // n}")),
        ("`single` segments as means", 20_000,
         lambda n: run(RUNS / "lisa-aet.yaml", "data.segment_model=mean", f"data.segment_width={0.0999 / n}")),
        ("Segments of ten sites", 10_000, lambda n: run(sites, f"data.segment_width={500 / n}")),
        ("Pulsars", 100, lambda n: run(pulsars, f"data.pulsars={n}")),
        ("Bins of a pulsar array", 25, lambda n: run(pulsars, f"data.bins={n}")),
        ("Days of a time series", 300, lambda n: series(scratch / str(n), n)),
        ("Data sets from files", 3, lambda n: run(MAIN, copies(stored, n))),
        ("Networks", 3, lambda n: run(RUNS / "ground-pair.yaml", copies(GROUND, n)))]
    if (RUNS / "data" / "nanograv15").exists():
        free = f"{{estimator: free-spectrum, source: '{RUNS / 'data' / 'nanograv15'}', bins: 14}}"
        jobs.append(("Free spectra", 3, lambda n: run(RUNS / "nanograv-power-law.yaml", copies(free, n))))
    return [(name, size, job, LINEAR) for name, size, job in jobs]


def knots(count: int) -> str:
    """Knots that are evenly spread in ln f, from 0.5 to 20 mHz."""
    return f"knots: [{', '.join(f'{5e-4 * 40 ** (k / (count - 1)):.5g}' for k in range(count))}]"


def with_knots(command: str, *pairs: str) -> Command:
    """A command on a loud background in LISA's A, E and T, in 3,900 segments."""
    return [LAUNCHER, command, ROOT / "validation" / "free-noise.yaml", "--no-plots",
            *settings("data.detector={name: lisa}", "data.segment_width=5e-6", "sampler.ess=10000", *pairs)]


def spline(command: str, count: int, source: str) -> Command:
    injection = ", ".join(f"log10_omega_{k + 1}: -10" for k in range(count))
    return with_knots(command, f"signal={{model: spline, {knots(count)}}}", f"injection={{{injection}}}",
                      "prior={log10_omega_*: 'Gaussian(-10, 0.1)'}", f"data.source={source}")


def noise_factor(command: str, count: int) -> Command:
    return with_knots(command, f"data.detector.position_factor={{{knots(count)}}}", "data.source=noise-free")


def grid(command: str, points: int) -> Command:
    return [LAUNCHER, command, RUNS / "lisa-r-only.yaml", "--no-plots",
            "--grid", "beta=-2.08:-1.94:20", "--grid", f"alpha_t=0:0.02:{points // 20}"]


def of_model() -> list[Growth]:
    """A Fisher matrix has an entry for each two parameters, and so has the covariance of a sampler's proposal."""
    return [
        ("Knots of a spline, in `fisher`", 12, lambda n: spline("fisher", n, "noise-free"), QUADRATIC),
        ("Knots of a spline, in `fisher` on simulated data", 12, lambda n: spline("fisher", n, "simulated"), QUADRATIC),
        ("Knots of a spline, in `run`", 4, lambda n: spline("run", n, "noise-free"), QUADRATIC),
        ("Knots of a noise factor, in `fisher`", 12, lambda n: noise_factor("fisher", n), QUADRATIC),
        ("Knots of a noise factor, in `run`", 4, lambda n: noise_factor("run", n), QUADRATIC),
        ("`segmented` periods", 100, lambda n: run(MAIN, f"data.periods={n}"), LINEAR),
        ("`integrated` periods", 30_000, lambda n: run(RUNS / "lisa-integrated.yaml", f"data.periods={n}"), LINEAR),
        ("`covariance` periods under the Galaxy's sky", 12,
         lambda n: run(RUNS / "lisa-links.yaml", f"data.periods={n}"), LINEAR),
        ("`cmb-bb` multipoles", 49,
         lambda n: run(RUNS / "cmb-and-lisa.yaml", f"data={CMB}", f"data.multipoles=[2, {n + 1}]"), LINEAR),
        ("Points of `fisher --grid`", 400, lambda n: grid("fisher", n), LINEAR),
        ("Points of `snr --grid`", 400, lambda n: grid("snr", n), LINEAR)]


def growth(title: str, jobs: list[Growth], repeats: int) -> None:
    rows = []
    for name, size, job, needed in jobs:
        small, large = (median([timed(command) for _ in range(repeats)]) for command in (job(size), job(10 * size)))
        time, memory = large.cpu_seconds / small.cpu_seconds, large.megabytes / small.megabytes
        rows.append(f"{name} | {size:,} | {small.cpu_seconds:.1f} to {large.cpu_seconds:.1f} | {time:.1f} | "
                    f"{small.megabytes:.0f} to {large.megabytes:.0f} | {memory:.1f} | {needed} | "
                    + verdict(max(time, memory) <= needed))
        print(rows[-1], file=sys.stderr, flush=True)
    publish(title, table("Ten times the | From | CPU seconds | Factor | Peak MB | Factor | The job's factor | Result",
                         rows))


def main() -> None:
    given = arguments(__doc__, ["data", "model", "threads"]).parse_args()
    # A first start also builds, and makes the class archive.
    timed([LAUNCHER, "fisher", MAIN, "--no-plots"])
    if "data" in given.sections:
        with tempfile.TemporaryDirectory() as scratch:
            growth("Ten times the data", of_data(Path(scratch)), given.repeats or 1)
    if "model" in given.sections:
        growth("Ten times the knots, periods, multipoles and grid points", of_model(), given.repeats or 1)
    if "threads" in given.sections:
        threads(given.repeats or 3)


if __name__ == "__main__":
    main()

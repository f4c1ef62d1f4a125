#!/usr/bin/env python3
"""Times the Python package's warm engine against NumPy, against cold commands and against emcee.

Needs the installed package, emcee and SciPy.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

# It sets NumPy's threads, so it comes first.
import benchmark
import emcee_reference as reference
import numpy as np
import relicmc
from timing import CORES, MAIN, ROOT, publish, table, verdict

PAIRS = 5
FORECASTS = 200
F = np.arange(20, 200, 1 / 16)
SIGMA = 4e-8 * (1 + (F / 60) ** 2)
TRUTH = np.array([-7.4, 45, 0.3])
PRIOR = {"log10_peak": "Uniform(-9, -6)", "centre": "Uniform(25, 80)", "width": "Uniform(0.05, 1)"}
BUMP = {"signal": {"model": "formula", "omega": "10^log10_peak * exp(-log(f / centre)^2 / (2 * width^2))"},
        "prior": PRIOR, "data": {"estimator": "cross-spectrum", "source": "bump.csv"}}
Work = Callable[[], Any]


def bump(points: reference.Array) -> reference.Array:
    log10_peak, centre, width = points.T[..., None]
    omega: reference.Array = 10**log10_peak * np.exp(-np.log(F / centre) ** 2 / (2 * width**2))
    return omega


def seconds(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def row(measure: str, ours: Work, theirs: Work, most: float, warm_up: int = 2, pairs: int = PAIRS) -> str:
    """Two kinds of work in turns, with the ratio of their times, which is to be below some value."""
    for _ in range(warm_up):
        ours()
    times = [(seconds(ours), seconds(theirs)) for _ in range(pairs)]
    ratios = [first / second for first, second in times]
    ratio = statistics.median(ratios)
    first, second = (statistics.median(column) for column in zip(*times))
    return (f"{measure} | {first:.3g} | {second:.3g} | {ratio:.2g} ({min(ratios):.2g} to {max(ratios):.2g})"
            f" | under {most:g}, {verdict(ratio < most)}")


def likelihoods(name: str, model: relicmc.Model, points: reference.Array, direct: Callable[[reference.Array], Any],
                block: int) -> list[str]:
    """A batch and single points, against NumPy's sum over every datum, which takes so many points at a time."""
    if np.ptp(model.log_likelihood(points[:block]) - direct(points[:block])) > 0.05:
        sys.exit(f"failed: ln L of {name} differs from NumPy's")
    singles = points[:2000]
    return [row(f"ln L of {name}, {len(points):,} points at once, against NumPy", lambda: model.log_likelihood(points),
                lambda: [direct(part) for part in np.split(points, len(points) // block)], 0.1),
            row(f"ln L of {name}, {len(singles):,} points one by one, against NumPy",
                lambda: [model.log_likelihood(point) for point in singles],
                lambda: [direct(point[None]) for point in singles], 3)]


def of_bump(random: np.random.Generator) -> list[str]:
    seen = bump(TRUTH) + random.normal(0, SIGMA)
    np.savetxt("bump.csv", np.c_[F, seen, SIGMA], "%.17g", ",", header="frequency,c,sigma", comments="")
    forecast = {**BUMP, "injection": dict(zip(PRIOR, TRUTH.tolist())),
                "data": {"estimator": "cross-spectrum", "source": "noise-free", "template": "bump.csv"}}
    script = f"import relicmc; relicmc.fisher({forecast!r}, plots=False)"
    return [*likelihoods("a bump", relicmc.Model(BUMP), TRUTH * random.uniform(0.98, 1.02, (20_000, 3)),
                         lambda points: -(((bump(points) - seen) / SIGMA) ** 2).sum(1) / 2, 100),
            row(f"{FORECASTS} forecasts of the bump, against one in a new Python",
                lambda: [relicmc.fisher(forecast, set={"injection.centre": 30 + k / 10}, plots=False)
                         for k in range(FORECASTS)],
                lambda: subprocess.run([sys.executable, "-c", script], check=True), 10, warm_up=0, pairs=3)]


def of_main_example() -> list[str]:
    data = relicmc.simulate(MAIN, plots=False).folder / "data.csv"
    moments = np.loadtxt(data, delimiter=",", skiprows=1, usecols=(1, 2)).T
    detector = reference.Detector.build()
    direct, compressed = reference.Posterior(detector, *moments), reference.Compressed(detector, *moments)

    def ours() -> relicmc.Result:
        return relicmc.run(MAIN, set={"data.source": data}, plots=False, quiet=True)

    def emcee(move: str) -> float:
        jobs = [(compressed, move, seed, 10000 / CORES) for seed in range(CORES)]
        return benchmark.in_parallel(reference.converge, jobs)[0]
    best = min(reference.MOVES, key=emcee)
    result = ours()
    points = np.transpose([result.samples[name][:10_000] for name in benchmark.NAMES])
    return [*likelihoods("the main example", result.model, points,
                         lambda rows: np.array([direct(np.array([np.log(r), *rest])) for r, *rest in rows]), 100),
            row("A default run of the main example, without plots, against the compressed emcee", ours,
                lambda: emcee(best), 1, warm_up=5)]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        rows = [*of_bump(np.random.default_rng(1)), *of_main_example()]
        os.chdir(ROOT)
    publish("From Python", f"NumPy is {np.__version__}.\n",
            table("Measure | relicmc (s) | Against (s) | Ratio | Target", rows))


if __name__ == "__main__":
    main()

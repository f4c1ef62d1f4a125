#!/usr/bin/env python3
"""Times relicmc against emcee on the main example, with a direct and with a compressed NumPy likelihood.

Needs emcee and SciPy. An argument names a file of segmented data for runs/lisa-segmented.yaml; without one, the
data are simulated.
"""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing import Pool
from pathlib import Path
from typing import Any

# One thread a process, with the BLAS kernel that NumPy would choose itself. Set before it loads.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import emcee  # noqa: E402
import emcee_reference as reference  # noqa: E402
import numpy as np  # noqa: E402
from timing import CORES, LAUNCHER, MAIN, Timing, median, publish, settings, table, timed  # noqa: E402

REPEATS = 3
NAMES = ("r", "beta", "alpha_t")


def run(out: Path, *pairs: str, threads: int = CORES, repeats: int = REPEATS) -> Timing:
    command: list[str | Path] = [LAUNCHER, "run", MAIN, "--no-plots", "--threads", str(threads), *settings(*pairs)]
    return median([timed(command, out) for _ in range(repeats)])


def ess(timing: Timing) -> float:
    return float(min(timing.summary["parameters"][name]["ess_bulk"] for name in NAMES))


def sampling_rate(timing: Timing) -> float:
    return ess(timing) / float(timing.provenance["sampling_seconds"])


def stored_ess(out: Path, walkers: int) -> float:
    """The ESS of relicmc's chain files, by emcee's own estimator."""
    chains = [np.loadtxt(path, usecols=(2, 3, 4)).reshape(-1, walkers, 3) for path in sorted(out.glob("chain_*.txt"))]
    chain = np.concatenate(chains, axis=1)
    chain[..., 0] = np.log(chain[..., 0])
    return float(chain.shape[0] * chain.shape[1] / emcee.autocorr.integrated_time(chain, tol=0).max())


def in_parallel(function: Callable[..., Any], jobs: Sequence[tuple[Any, ...]]) -> tuple[float, list[Any]]:
    start = time.perf_counter()
    with Pool(CORES) as pool:
        results = pool.starmap(function, jobs)
    return time.perf_counter() - start, results


@dataclass
class Rival:
    """What emcee achieves with its best move."""

    move: str
    tau: float
    rate: float
    default_seconds: float
    campaign_seconds: float
    samples: reference.Array


def time_emcee(posterior: reference.Posterior) -> Rival:
    results = {move: in_parallel(reference.sample, [(posterior, move, seed, 2000) for seed in range(CORES)])[1]
               for move in reference.MOVES}
    rates = {move: sum(len(chain) / tau / seconds for seconds, tau, chain in runs)
             for move, runs in results.items()}
    best = max(rates, key=lambda move: rates[move])
    usual = statistics.median(
        in_parallel(reference.converge, [(posterior, best, seed, 10000 / CORES) for seed in range(CORES)])[0]
        for _ in range(REPEATS))
    injections = [(type(posterior), posterior.detector, best, seed, 2000) for seed in range(20)]
    return Rival(best, statistics.mean(tau for _, tau, _ in results[best]), rates[best], usual,
                 in_parallel(reference.inject, injections)[0] * 50,
                 np.concatenate([chain for *_, chain in results[best]]))


def comparison(rivals: list[Rival], long: Timing, usual: Timing, campaign: Timing) -> str:
    def rates(ours: float) -> str:
        return " | ".join([f"{ours:,.0f}", *(f"{one.rate:,.0f} ({ours / one.rate:.1f})" for one in rivals)])

    def times(ours: float, theirs: list[float]) -> str:
        return " | ".join([f"{ours:.3g}", *(f"{one:.3g} ({one / ours:.1f})" for one in theirs)])

    tau = max(usual.summary["parameters"][name]["tau"] for name in NAMES)
    return table("Measure | relicmc | emcee (our gain) | emcee, compressed (our gain)", [
        f"ESS a second while sampling, at an ESS of a million | {rates(sampling_rate(long))}",
        f"The same for the whole command | {rates(ess(long) / long.seconds)}",
        f"Seconds to the default ESS | {times(usual.seconds, [one.default_seconds for one in rivals])}",
        f"Seconds for 1,000 injections | {times(campaign.seconds, [one.campaign_seconds for one in rivals])}",
        " | ".join([f"τ in steps, and the best move | {tau:.1f}", *(f"{one.tau:.1f}, {one.move}" for one in rivals)])])


def gains(out: Path, source: str, long: Timing) -> str:
    stretch = "sampler.moves=stretch"
    stages = {
        "direct likelihood, stretch move, 1 thread":
            run(out, source, stretch, "likelihood=direct", threads=1, repeats=1),
        "and compression": run(out, source, stretch, "sampler.ess=100000", threads=1, repeats=1),
        "and the default moves": run(out, source, "sampler.ess=1000000", threads=1),
        f"and {CORES} threads": long,
    }
    speeds = [sampling_rate(timing) for timing in stages.values()]
    factors = ["", *(f"{after / before:.1f}" for before, after in zip(speeds, speeds[1:]))]
    rows = [f"{name} | {speed:,.0f} | {factor}" for name, speed, factor in zip(stages, speeds, factors)]
    return table("relicmc with | ESS a second while sampling | Gain", rows)


def posteriors(rivals: list[Rival], long: Timing) -> str:
    ours = long.summary["parameters"]
    theirs = [[np.exp(one.samples[:, 0]), *one.samples.T[1:]] for one in rivals]
    return table("Parameter | relicmc | emcee | emcee, compressed", [
        " | ".join([f"{name} | {ours[name]['mean']:.5g} ± {ours[name]['sd']:.3g}",
                    *(f"{column.mean():.5g} ± {column.std():.3g}" for column in columns)])
        for name, *columns in zip(NAMES, *theirs)])


def measure(out: Path, data: Path) -> None:
    detector = reference.Detector.build()
    moments = np.loadtxt(data, delimiter=",", skiprows=1, usecols=(1, 2)).T
    compressed = reference.Compressed(detector, *moments)
    rivals = [time_emcee(reference.Posterior(detector, *moments)), time_emcee(compressed)]
    source = f"data.source={data}"
    long = run(out, source, "sampler.ess=1000000")
    checked = stored_ess(out, long.summary["sampler"]["walkers"])
    campaign = timed([LAUNCHER, "calibrate", MAIN, "--injections", "1000", "--no-plots"])
    likelihood = long.summary["likelihood"]
    publish("Against emcee", f"emcee is {emcee.__version__}, with NumPy {np.__version__}.\n",
            comparison(rivals, long, run(out, source), campaign),
            f"relicmc counted {ess(long):,.0f} effective samples; emcee's estimator finds {checked:,.0f} in its files.",
            f"It compressed {likelihood['terms']:,} terms to {likelihood['nodes']}, with an error in ln L of"
            f" {likelihood['error']:.2g}. NumPy's error is {compressed.error(rivals[0].samples[::1280]):.2g}.\n",
            gains(out, source, long), posteriors(rivals, long))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        timed([LAUNCHER, "simulate", MAIN], scratch / "data")
        measure(scratch / "out", Path(sys.argv[1]).resolve() if sys.argv[1:] else scratch / "data" / "data.csv")


if __name__ == "__main__":
    main()

#!/usr/bin/python3
"""Times relicmc against emcee in one run, and writes validation/benchmark.md.

Needs Debian's python3-emcee and python3-scipy. An argument names a file of segmented data for
runs/lisa-segmented.yaml; without one, the data are simulated.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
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

ROOT = Path(__file__).resolve().parent.parent
RUN = ROOT / "runs" / "lisa-segmented.yaml"
CORES = len(os.sched_getaffinity(0))
REPEATS = 3
NAMES = ("r", "beta", "alpha_t")


@dataclass
class Timing:
    seconds: float
    megabytes: float
    sampling: float = 0
    ess: float = 0
    summary: Any = None


def relicmc(out: Path, *arguments: str, heap: str = "") -> Timing:
    command = [str(ROOT / "relicmc"), *arguments, "--out", str(out), "--force", "--quiet"]
    start = time.perf_counter()
    child = subprocess.Popen(command, env={**os.environ, "RELICMC_OPTS": heap}, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return Timing(time.perf_counter() - start, usage.ru_maxrss / 1024)


def run(out: Path, *settings: str, threads: int = CORES, repeats: int = REPEATS, heap: str = "") -> Timing:
    """The run of median length among some repeats."""
    timings = []
    for _ in range(repeats):
        options = [word for setting in settings for word in ("--set", setting)]
        timing = relicmc(out, "run", str(RUN), "--no-plots", "--threads", str(threads), *options, heap=heap)
        timing.summary = json.loads((out / "summary.json").read_text())
        timing.sampling = json.loads((out / "provenance.json").read_text())["sampling_seconds"]
        timing.ess = min(timing.summary["parameters"][name]["ess_bulk"] for name in NAMES)
        timings.append(timing)
    return sorted(timings, key=lambda timing: timing.seconds)[repeats // 2]


def stored_ess(out: Path, walkers: int) -> float:
    """The ESS of relicmc's chain files, by emcee's own estimator."""
    chains = [np.loadtxt(path, usecols=(2, 3, 4)).reshape(-1, walkers, 3) for path in sorted(out.glob("chain_*.txt"))]
    chain = np.concatenate(chains, axis=1)
    chain[..., 0] = np.log(chain[..., 0])
    return float(chain.shape[0] * chain.shape[1] / emcee.autocorr.integrated_time(chain, tol=0).max())


def in_parallel(function: Any, jobs: list[tuple[Any, ...]]) -> tuple[float, list[Any]]:
    start = time.perf_counter()
    with Pool(CORES) as pool:
        results = pool.starmap(function, jobs)
    return time.perf_counter() - start, results


def table(header: str, rows: list[str]) -> str:
    return "\n".join([f"| {header} |", "|" + "---|" * (header.count("|") + 1), *(f"| {row} |" for row in rows)]) + "\n"


def verdict(ratio: float, target: float) -> str:
    return f"{ratio:.1f} | {target:g} | {'met' if ratio >= target else 'MISSED'}"


@dataclass
class Rival:
    """What emcee achieves with its best move."""

    rate: float
    default_seconds: float
    campaign_seconds: float
    samples: Any
    moves: str


def time_emcee(data: Path) -> Rival:
    detector = reference.Detector.build()
    posterior = reference.Posterior(detector, *np.loadtxt(data, delimiter=",", skiprows=1, usecols=(1, 2)).T)
    rates, rows, samples = {}, [], {}
    for move, steps in (("stretch", 3000), ("differential", 2000), ("kde", 2000)):
        _, results = in_parallel(reference.sample, [(posterior, move, seed, steps) for seed in range(CORES)])
        rates[move] = sum(steps * reference.WALKERS / tau / seconds for seconds, tau, _ in results)
        samples[move] = np.concatenate([result[2] for result in results])
        rows.append(f"{move} | {statistics.mean(result[1] for result in results):.1f} | {rates[move]:,.0f}")
    best = max(rates, key=lambda move: rates[move])
    samples[best][:, 0] = np.exp(samples[best][:, 0])
    same_ess = statistics.median(
        in_parallel(reference.converge, [(posterior, best, seed, 10000 / CORES) for seed in range(CORES)])[0]
        for _ in range(REPEATS)
    )
    thousand = in_parallel(reference.inject, [(detector, best, seed, 2000) for seed in range(20)])[0] * 50
    return Rival(rates[best], same_ess, thousand, samples[best], table("Move | τ | ESS a second, all cores", rows))


def targets(rival: Rival, long: Timing, usual: Timing, campaign: Timing) -> str:
    sampling, whole = long.ess / long.sampling, long.ess / long.seconds
    return table("Measure | relicmc | emcee | Ratio | Target | Result", [
        f"ESS a second while sampling, at an ESS of a million | {sampling:,.0f} | {rival.rate:,.0f} | "
        + verdict(sampling / rival.rate, 50),
        f"The same for the whole command | {whole:,.0f} | {rival.rate:,.0f} | " + verdict(whole / rival.rate, 15),
        f"Seconds for the whole command at the default ESS | {usual.seconds:.2f} | {rival.default_seconds:.2f} | "
        + verdict(rival.default_seconds / usual.seconds, 1),
        f"Seconds for 1,000 injections | {campaign.seconds:.0f} | {rival.campaign_seconds:.0f} | "
        + verdict(rival.campaign_seconds / campaign.seconds, 15),
    ])


def gains(out: Path, source: str, long: Timing) -> str:
    stretch = "sampler.moves=stretch"
    stages = {
        "direct likelihood, stretch move, 1 thread":
            run(out, source, stretch, "likelihood=direct", threads=1, repeats=1),
        "and compression": run(out, source, stretch, "sampler.ess=100000", threads=1, repeats=1),
        "and the default moves": run(out, source, "sampler.ess=1000000", threads=1),
        f"and {CORES} threads": long,
    }
    speeds = [timing.ess / timing.sampling for timing in stages.values()]
    factors = ["", *(f"{after / before:.1f}" for before, after in zip(speeds, speeds[1:]))]
    rows = [f"{name} | {speed:,.0f} | {factor}" for name, speed, factor in zip(stages, speeds, factors)]
    return table("relicmc with | ESS a second while sampling | Gain", rows)


def scaling(out: Path, source: str, usual: Timing, long: Timing) -> str:
    timings = {
        "ESS 10,000": usual,
        "the same with -Xmx256m": run(out, source, heap="-Xmx256m", repeats=1),
        "ESS 100,000": run(out, source, "sampler.ess=100000"),
        "ESS 1,000,000": long,
        "10,637 segments, simulated": run(out),
        "106,372 segments, simulated": run(out, "data.segment_width=9.4e-6", "data.periods=10"),
    }
    rows = [f"{name} | {timing.seconds:.2f} | {timing.megabytes:.0f}" for name, timing in timings.items()]
    return table("Run | Seconds | Peak resident MB", rows)


def measure(out: Path, data: Path) -> str:
    rival, source = time_emcee(data), f"data.source={data}"
    long = run(out, source, "sampler.ess=1000000")
    checked = stored_ess(out, long.summary["sampler"]["walkers"])
    usual = run(out, source)
    campaign = relicmc(out, "calibrate", str(RUN), "--injections", "1000", "--no-plots")
    ours, likelihood = long.summary["parameters"], long.summary["likelihood"]
    tau = max(usual.summary["parameters"][name]["tau"] for name in NAMES)
    processor = next(line for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line)
    return "\n".join([
        "# Speed against emcee\n",
        f"Written by `validation/benchmark.py` on {CORES} cores of {processor.split(': ')[1]},",
        f"with emcee {emcee.__version__} and NumPy {np.__version__}.",
        "[docs/methods/validation.md](../docs/methods/validation.md#speed) gives the method.\n",
        targets(rival, long, usual, campaign),
        f"relicmc counted {long.ess:,.0f} effective samples; emcee's estimator finds {checked:,.0f} in the same files.",
        f"Its longest τ at the default ESS is {tau:.1f} steps.",
        f"It compressed {likelihood['terms']:,} terms to {likelihood['nodes']},",
        f"with an error in ln L of {likelihood['error']:.2g}.\n",
        "## emcee's moves\n",
        rival.moves,
        "## Where the gain comes from\n",
        gains(out, source, long),
        "## Scaling\n",
        scaling(out, source, usual, long),
        "## The same posterior\n",
        table("Parameter | relicmc | emcee", [
            f"{name} | {ours[name]['mean']:.5g} ± {ours[name]['sd']:.3g} | {column.mean():.5g} ± {column.std():.3g}"
            for name, column in zip(NAMES, rival.samples.T)
        ]),
    ])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        relicmc(scratch / "data", "simulate", str(RUN))
        data = Path(sys.argv[1]).resolve() if sys.argv[1:] else scratch / "data" / "data.csv"
        report = measure(scratch / "out", data)
    (ROOT / "validation" / "benchmark.md").write_text(report)
    print(report)


if __name__ == "__main__":
    main()

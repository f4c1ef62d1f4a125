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


def verdict(value: float, target: float) -> str:
    return f"{value:.1f} | {target:g} | {'met' if value >= target else 'MISSED'}"


def measure(scratch: Path, data: Path) -> str:
    detector = reference.Detector.build()
    posterior = reference.Posterior(detector, *np.loadtxt(data, delimiter=",", skiprows=1, usecols=(1, 2)).T)
    rates, move_rows, samples = {}, [], {}
    for move, steps in (("stretch", 3000), ("differential", 2000), ("kde", 2000)):
        _, results = in_parallel(reference.sample, [(posterior, move, seed, steps) for seed in range(CORES)])
        rates[move] = sum(steps * reference.WALKERS / tau / seconds for seconds, tau, _ in results)
        samples[move] = np.concatenate([result[2] for result in results])
        move_rows.append(f"{move} | {statistics.mean(result[1] for result in results):.1f} | {rates[move]:,.0f}")
    best = max(rates, key=lambda move: rates[move])
    same_ess = statistics.median(
        in_parallel(reference.converge, [(posterior, best, seed, 10000 / CORES) for seed in range(CORES)])[0]
        for _ in range(REPEATS)
    )
    per_thousand = in_parallel(reference.inject, [(detector, best, seed, 2000) for seed in range(20)])[0] * 50

    out, source = scratch / "out", f"data.source={data}"
    long = run(out, source, "sampler.ess=1000000")
    checked = stored_ess(out, long.summary["sampler"]["walkers"])
    medium, usual = run(out, source, "sampler.ess=100000"), run(out, source)
    small_heap = run(out, source, heap="-Xmx256m", repeats=1)
    coarse, fine = run(out), run(out, "data.segment_width=9.4e-6", "data.periods=10")
    campaign = relicmc(out, "calibrate", str(RUN), "--injections", "1000", "--no-plots")
    stages = {
        "direct likelihood, stretch move, 1 thread": run(out, source, "likelihood=direct", "sampler.moves=stretch", threads=1, repeats=1),
        "and compression": run(out, source, "sampler.moves=stretch", "sampler.ess=100000", threads=1, repeats=1),
        "and the default moves": run(out, source, "sampler.ess=1000000", threads=1),
        f"and {CORES} threads": long,
    }
    speeds = [timing.ess / timing.sampling for timing in stages.values()]
    gains = ["", *(f"{after / before:.1f}" for before, after in zip(speeds, speeds[1:]))]
    samples[best][:, 0] = np.exp(samples[best][:, 0])
    ours, likelihood = long.summary["parameters"], long.summary["likelihood"]
    processor = next(line for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line)
    return "\n".join([
        "# Speed against emcee\n",
        f"Written by `validation/benchmark.py` on {CORES} cores of {processor.split(': ')[1]}, with emcee {emcee.__version__}",
        f"and NumPy {np.__version__}. [docs/validation.md](../docs/validation.md#speed) gives the method.\n",
        table("Measure | relicmc | emcee | Ratio | Target | Result", [
            f"ESS a second while sampling, at an ESS of a million | {long.ess / long.sampling:,.0f} | {rates[best]:,.0f} | " + verdict(long.ess / long.sampling / rates[best], 50),
            f"The same for the whole command | {long.ess / long.seconds:,.0f} | {rates[best]:,.0f} | " + verdict(long.ess / long.seconds / rates[best], 15),
            f"Seconds for the whole command at the default ESS | {usual.seconds:.2f} | {same_ess:.2f} | " + verdict(same_ess / usual.seconds, 1),
            f"Seconds for 1,000 injections | {campaign.seconds:.0f} | {per_thousand:.0f} | " + verdict(per_thousand / campaign.seconds, 15),
        ]),
        f"relicmc counted {long.ess:,.0f} effective samples; emcee's estimator finds {checked:,.0f} in the same files.",
        f"Its longest τ at the default ESS is {max(usual.summary['parameters'][name]['tau'] for name in NAMES):.1f} steps.",
        f"It compressed {likelihood['terms']:,} terms to {likelihood['nodes']}, with an error in ln L of {likelihood['error']:.2g}.\n",
        "## emcee's moves\n",
        table("Move | τ | ESS a second, all cores", move_rows),
        "## Where the gain comes from\n",
        table("relicmc with | ESS a second while sampling | Gain", [f"{name} | {speed:,.0f} | {gain}" for name, speed, gain in zip(stages, speeds, gains)]),
        "## Scaling\n",
        table("Run | Seconds | Peak resident MB", [f"{name} | {timing.seconds:.2f} | {timing.megabytes:.0f}" for name, timing in {
            "ESS 10,000": usual, "the same with -Xmx256m": small_heap, "ESS 100,000": medium, "ESS 1,000,000": long,
            "10,637 segments, simulated": coarse, "106,372 segments, simulated": fine}.items()]),
        "## The same posterior\n",
        table("Parameter | relicmc | emcee", [
            f"{name} | {ours[name]['mean']:.5g} ± {ours[name]['sd']:.3g} | {column.mean():.5g} ± {column.std():.3g}"
            for name, column in zip(NAMES, samples[best].T)]),
    ])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        relicmc(scratch / "data", "simulate", str(RUN))
        report = measure(scratch, Path(sys.argv[1]).resolve() if sys.argv[1:] else scratch / "data" / "data.csv")
    (ROOT / "validation" / "benchmark.md").write_text(report)
    print(report)


if __name__ == "__main__":
    main()

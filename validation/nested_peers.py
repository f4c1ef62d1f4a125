#!/usr/bin/env python3
"""Runs relicmc, nautilus and dynesty on two hard posteriors, each on one core, and measures their errors.

Needs NumPy 2, and nautilus-sampler and dynesty, which conda-forge has. It takes about ten minutes.
"""

import multiprocessing
import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import dynesty  # noqa: E402
import nautilus  # noqa: E402
import numpy as np  # noqa: E402
from hard_reference import Answer, Case, PhaseTransition, TwoBumps, importance_sample  # noqa: E402
from timing import LAUNCHER, publish, table, timed  # noqa: E402

ESS = 10_000
PATIENCE_SECONDS = 300
REFERENCE_DRAWS = 400_000
POOLED = 15_000

# An answer, the likelihood calls that it took, and whether the sampler finished.
Result = tuple[Answer, int, bool]


def with_relicmc(case: Case, scratch: Path) -> Result:
    timing = timed([LAUNCHER, "run", case.run, "--no-plots"], scratch / "run")
    columns = range(2, 2 + len(case.priors))
    rows = np.concatenate([np.loadtxt(file, usecols=columns) for file in (scratch / "run").glob("chain_*.txt")])
    answer = Answer(case.in_cube(rows), np.ones(len(rows)), timing.summary["log_evidence"] - case.normalisation)
    return answer, timing.provenance["likelihood_calls"], True


def with_nautilus(case: Case, scratch: Path) -> Result:
    """With so cheap a likelihood, its usual 2,000 live points and four networks are far slower to train."""
    sampler = nautilus.Sampler(np.copy, case, n_dim=len(case.priors), n_live=1000, n_networks=1, seed=1)
    finished = sampler.run(n_eff=ESS, timeout=PATIENCE_SECONDS)
    points, log_weights, _ = sampler.posterior()
    return Answer(points, np.exp(log_weights), sampler.log_z), sampler.n_like, finished


def with_dynesty(case: Case, scratch: Path) -> Result:
    """With random walks, whose cost does not depend on how well ellipsoids bound a curved ridge."""
    sampler = dynesty.NestedSampler(case, np.copy, len(case.priors), nlive=1000, sample="rwalk",
                                    rstate=np.random.default_rng(1))
    due = time.perf_counter() + PATIENCE_SECONDS
    finished = all(time.perf_counter() < due for _ in sampler.sample(dlogz=0.01))
    sampler.add_final_live(print_progress=False)
    results = sampler.results
    return Answer(results.samples, results.importance_weights(), results.logz[-1]), sum(results.ncall), finished


def rows_of(case: Case, scratch: Path) -> tuple[list[str], str]:
    samplers: dict[str, Callable[[Case, Path], Result]] = {
        "relicmc": with_relicmc, f"nautilus {nautilus.__version__}": with_nautilus,
        f"dynesty {dynesty.__version__}": with_dynesty}
    results = {}
    for name, sampler in samplers.items():
        start = time.perf_counter()
        results[name] = (*sampler(case, scratch), time.perf_counter() - start)
        print(case.name, name, *results[name][1:], results[name][0].log_evidence, flush=True)
    random = np.random.default_rng(1)
    pooled = np.concatenate([random.choice(answer.points, POOLED, p=answer.weights / answer.weights.sum())
                             for answer, *_ in results.values()])
    reference = importance_sample(case, case.images(np.unique(pooled, axis=0)), REFERENCE_DRAWS)
    rows = [f"`{case.name}` | {name} | {seconds:.0f}{'' if finished else ', stopped'} | {calls:,} | "
            f"{answer.log_evidence - reference.log_evidence:+.3f} | {100 * answer.worst_quantile(reference):.1f}"
            for name, (answer, calls, finished, seconds) in results.items()]
    return rows, f"{reference.ess:,.0f} for `{case.name}`"


def on_one_core(kind: type[Case], core: int) -> tuple[list[str], str]:
    os.sched_setaffinity(0, [core])
    with tempfile.TemporaryDirectory() as name:
        return rows_of(kind(Path(name)), Path(name))


def main() -> None:
    cores = sorted(os.sched_getaffinity(0))
    with multiprocessing.Pool(min(2, len(cores))) as pool:
        found = pool.starmap(on_one_core, [(TwoBumps, cores[0]), (PhaseTransition, cores[-1])])
    publish("Against nautilus and dynesty",
            table("Case | Sampler | Seconds | Likelihood calls | Error in ln Z | "
                  "Worst error in the mass below a quantile, in points",
                  [row for rows, _ in found for row in rows]),
            f"The references have effective sizes of {' and '.join(size for _, size in found)}.\n")


if __name__ == "__main__":
    main()

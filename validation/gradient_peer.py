#!/usr/bin/env python3
"""Times relicmc and NumPyro's NUTS on hard/fifty-parameters.yaml, to the same least ESS, and compares their results.

Needs numpyro and arviz, which conda-forge has. Arguments, such as sampler.ess=1000, change the run's settings.
"""

import json
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import arviz
import jax
import numpy as np
import numpyro
from links_reference import Array, Posterior
from timing import CORES, HARD, LAUNCHER, publish, settings, table, timed

WARM_UP = 200
BLOCK = 200
NEWTON_STEPS = 8
CHECKED_POINTS = 1000
MOST_LIKELIHOOD_ERROR = 0.05
# In standard errors. One of the 100 comparisons exceeds it by chance in under one run of 10,000.
MOST_DIFFERENCE = 5


@dataclass
class Nuts:
    """Draws by chain, step and parameter, with what they cost."""

    draws: Array
    gradients: int
    divergences: int
    compile_seconds: float
    seconds: float


def least_ess(draws: Array) -> float:
    """The least bulk or tail ESS of any parameter."""
    return min(min(arviz.ess(column, method="bulk"), arviz.ess(column, method="tail", prob=(0.05, 0.95)))
               for column in np.moveaxis(draws, 2, 0))


def compiled(function: Any, *arguments: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return jax.jit(function).lower(*arguments).compile(), time.perf_counter() - start


def sample(posterior: Posterior, ess: float) -> Nuts:
    """One chain on each core, from the peak, with the Hessian there as a dense mass matrix."""
    peak = posterior.injection
    derivatives, compile_seconds = compiled(
        lambda point: (jax.grad(posterior.potential)(point), jax.hessian(posterior.potential)(point)), peak)
    start = time.perf_counter()
    for _ in range(NEWTON_STEPS):
        gradient, hessian = derivatives(peak)
        peak = peak - np.linalg.solve(hessian, gradient)
    seconds = time.perf_counter() - start

    kernel = numpyro.infer.NUTS(potential_fn=posterior.potential, dense_mass=True, adapt_mass_matrix=False,
                                inverse_mass_matrix=np.linalg.inv(hessian), step_size=0.3)

    def step(state: Any, _: None) -> tuple[Any, Any]:
        state = kernel.sample(state, (), {})
        return state, (state.z, state.num_steps, state.diverging)

    initial, start_seconds = compiled(lambda key: kernel.init(key, WARM_UP, peak), jax.random.PRNGKey(0))
    states = [jax.device_put(initial(jax.random.PRNGKey(seed)), device) for seed, device in enumerate(jax.devices())]
    advances, step_seconds = zip(*(compiled(lambda first: jax.lax.scan(step, first, length=BLOCK), state)
                                   for state in states))
    # Each core could compile its own copy, so one is counted.
    compile_seconds += start_seconds + step_seconds[0]

    def advance(chain: int, blocks: int) -> list[Array]:
        parts = []
        for _ in range(blocks):
            states[chain], part = advances[chain](states[chain])
            parts.append(part)
        return [np.concatenate(column) for column in zip(*parts)]

    rounds, blocks, reached = [], (WARM_UP + BLOCK) // BLOCK, 0.0
    with ThreadPoolExecutor(CORES) as pool:
        while reached < ess:
            start = time.perf_counter()
            rounds.append([np.array(column) for column in zip(*pool.map(advance, range(CORES), [blocks] * CORES))])
            seconds += time.perf_counter() - start
            points, steps, diverged = (np.concatenate(column, axis=1) for column in zip(*rounds))
            draws = posterior.values(points[:, WARM_UP:])
            reached = least_ess(draws)
            blocks = max(1, int(min(4, 0.6 * (ess / reached - 1)) * draws.shape[1] / BLOCK))
    return Nuts(draws, int(steps.sum()), int(diverged[:, WARM_UP:].sum()), compile_seconds, seconds)


def likelihood_error(posterior: Posterior, folder: Path) -> float:
    """The greatest difference from JAX's ln L over some of relicmc's samples, but for a constant."""
    columns = [line.split()[0].rstrip("*") for line in (folder / "chain.paramnames").read_text().splitlines()]
    rows = np.loadtxt(folder / "chain_1.txt", max_rows=CHECKED_POINTS)[:, 2:]
    points = posterior.points(rows[:, [columns.index(name) for name in posterior.names]])
    differences = rows[:, columns.index("log_likelihood")] - np.asarray(jax.vmap(posterior.log_likelihood)(points))
    return float(abs(differences - np.median(differences)).max())


def main() -> None:
    jax.config.update("jax_enable_x64", True)
    jax.config.update("jax_num_cpu_devices", CORES)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "run"
        ours = timed([LAUNCHER, "run", HARD / "fifty-parameters.yaml", "--no-plots", *settings(*sys.argv[1:])], folder)
        posterior = Posterior(json.loads((folder / "manifest.json").read_text())["commands"]["run"]["settings"])
        error = likelihood_error(posterior, folder)
    if not error < MOST_LIKELIHOOD_ERROR:
        sys.exit(f"failed: ln L differs from JAX's by {error:.2g}")
    mean, sd, bulk, tail = (np.array([ours.summary["parameters"][name][field] for name in posterior.names])
                            for field in ("mean", "sd", "ess_bulk", "ess_tail"))
    ess = min(*bulk, *tail)
    nuts = sample(posterior, ess)
    reached = least_ess(nuts.draws)
    shift = abs((nuts.draws.mean(axis=(0, 1)) - mean) / sd).max()
    widening = abs(nuts.draws.std(axis=(0, 1)) / sd - 1).max()
    standard_error = np.sqrt(1 / ess + 1 / reached)
    if not max(shift, widening) < MOST_DIFFERENCE * standard_error:
        sys.exit(f"failed: the means differ by up to {shift:.3f} σ, and the widths by up to {widening:.1%}")
    publish("Against NUTS",
            f"NumPyro is {numpyro.__version__}, with JAX {jax.__version__}. The run is `hard/fifty-parameters.yaml`.\n",
            table("Sampler | Least ESS | Calls | Seconds of sampling | Seconds of compiling | In all", [
                f"relicmc | {ess:,.0f} | {ours.provenance['likelihood_calls']:,} of ln L | "
                f"{ours.provenance['sampling_seconds']:.1f} | Not apart | {ours.seconds:.1f}",
                f"NUTS | {reached:,.0f} | {nuts.gradients:,} of ln L with its gradient | {nuts.seconds:.1f} | "
                f"{nuts.compile_seconds:.1f} | {nuts.seconds + nuts.compile_seconds:.1f}"]),
            table("Greatest difference between the two | Size | Standard error of one", [
                f"ln L at {CHECKED_POINTS:,} samples | {error:.1g} | ",
                f"A mean | {shift:.3f} σ | {standard_error:.3f} σ",
                f"A width | {widening:.1%} | {standard_error / np.sqrt(2):.1%}"]),
            f"NUTS had {nuts.divergences} divergences.\n")


if __name__ == "__main__":
    main()

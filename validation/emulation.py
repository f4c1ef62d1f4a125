#!/usr/bin/env python3
"""Counts the calls that a slow function needs for a posterior and its evidence.

emulate    With `emulate`, and compared with a run of the same formula. It needs the installed package
nautilus   With nautilus, on the first spectrum. It needs nautilus-sampler, and takes some minutes
"""
import tempfile
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from timing import arguments, publish, table

F = np.arange(20, 200, 1 / 16)
SIGMA = 4e-8 * (1 + (F / 60) ** 2)
PEAK = "10**a * np.exp(-np.log(f / c)**2 / (2 * w**2))"
# Each case is a formula, and for each parameter the ends of its uniform prior and its true value.
CASES: dict[str, tuple[str, dict[str, tuple[float, float, float]]]] = {
    "A log-normal peak": (
        PEAK, {"a": (-9, -6, -7.4), "c": (25, 80, 45), "w": (0.05, 1, 0.3)}),
    "A peak 0.5% wide, anywhere in the band": (
        PEAK, {"a": (-9, -6, -6.8), "c": (21, 190, 67), "w": (0.002, 0.03, 0.005)}),
    "A peak too faint to detect": (
        PEAK, {"a": (-9, -6, -8.2), "c": (25, 80, 45), "w": (0.05, 1, 0.2)}),
    "Two modes": (
        PEAK.replace("f / c", "f / (30 * np.exp(c**2))"),
        {"a": (-9, -6, -7.2), "c": (-0.8, 1, 0.6), "w": (0.05, 1, 0.2)}),
    "A power law with a hard cut-off": (
        "10**a * (f / 40)**n * (f < c)", {"a": (-9, -6, -7.3), "c": (25, 80, 52), "n": (-2, 3, 1)}),
    "A smoothly broken power law": (
        "10**a * ((n + m) / (m * (f / c)**(-n / d) + n * (f / c)**(m / d)))**d",
        {"a": (-9, -6, -6.8), "c": (25, 80, 45), "n": (1, 5, 3), "m": (1, 6, 4), "d": (0.5, 4, 2)}),
}


def worst_quantile(found: Any, exact: Any, names: list[str]) -> float:
    """The greatest error in the mass below a 5%, 50% or 95% quantile."""
    return max(abs(float(np.mean(exact.samples[name] <= np.quantile(found.samples[name], level))) - level)
               for name in names for level in (0.05, 0.5, 0.95))


def problem(case: str, seed: int, calls: list[int]) -> tuple[Callable[..., Any], np.ndarray, np.ndarray]:
    """A function that notes the length of each call, the ends of its priors with the truth, and simulated data."""
    formula, parameters = CASES[case]
    function = eval(f"lambda f, {', '.join(parameters)}: calls.append(len(f)) or {formula}", {"np": np, "calls": calls})
    ranges = np.array(list(parameters.values()))
    seen = function(F, *ranges[:, 2]) + np.random.default_rng(seed).normal(0, SIGMA)
    calls.clear()
    return function, ranges, seen


def nautilus_row(seed: int, live_points: int, ess: int) -> str:
    import nautilus

    calls: list[int] = []
    function, ranges, seen = problem(next(iter(CASES)), seed, calls)
    nautilus.Sampler(lambda cube: ranges[:, 0] + cube * (ranges[:, 1] - ranges[:, 0]),
                     lambda point: -np.sum(((function(F, *point) - seen) / SIGMA) ** 2) / 2,
                     n_dim=len(ranges), n_live=live_points, seed=seed).run(n_eff=ess)
    return f"{live_points:,} | {ess:,} | {len(calls):,} | {len(F):,}"


def emulated_row(case: str, seed: int) -> str:
    import relicmc

    formula, parameters = CASES[case]
    calls: list[int] = []
    function, _, seen = problem(case, seed, calls)
    signals = [{"model": "function", "omega": function, "emulate": True}, {"model": "formula", "omega": formula}]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        data = folder / "c.csv"
        np.savetxt(data, np.c_[F, seen, SIGMA], delimiter=",", header="frequency,c,sigma", comments="")
        settings = {"prior": {name: f"Uniform({low}, {high})" for name, (low, high, _) in parameters.items()},
                    "data": {"estimator": "cross-spectrum", "source": str(data)}}
        found, exact = (relicmc.run({**settings, "signal": signal}, seed=seed, plots=False, out=folder / str(index))
                        for index, signal in enumerate(signals))
        quantile = worst_quantile(found, exact, list(parameters))
        ours, theirs = found.summary, exact.summary
    return (f"{case} | {len(parameters)} | {len(calls):,} | {np.mean(calls):.0f} | {quantile:.3f} | "
            f"{ours['log_evidence'] - theirs['log_evidence']:+.3f} | "
            f"{abs(ours['best_fit']['log_likelihood'] - theirs['best_fit']['log_likelihood']):.3f} | "
            + ("yes" if ours["converged"] else "**no**"))


def main() -> None:
    parser = arguments(__doc__, ["emulate", "nautilus"], repeats=False)
    parser.add_argument("--seed", type=int, default=1, help="of the data and of the samplers")
    given = parser.parse_args()
    if "emulate" in given.sections:
        publish("Calls of an emulated function", f"The seed is {given.seed}.\n", table(
            "Spectrum | Parameters | Calls | Mean frequencies | Worst error in the mass below a quantile | "
            "Error in ln Z | Error in the best ln L | Converged", [emulated_row(case, given.seed) for case in CASES]),
            timings=False)
    if "nautilus" in given.sections:
        publish("Calls of nautilus for the log-normal peak",
                f"The seed is {given.seed}, and nautilus is {version('nautilus-sampler')}. "
                "The first row has its defaults.\n",
                table("Live points | ESS | Calls | Frequencies",
                      [nautilus_row(given.seed, 2000, 10_000), nautilus_row(given.seed, 500, 2000)]), timings=False)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Counts the calls of emulated functions, and compares each run with that of the same formula.

emulation.py [SEED [CASE ...]], with the package installed. If nautilus can be imported, its calls are counted too.
"""
import importlib
import importlib.util
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import relicmc

F = np.arange(20, 200, 1 / 16)
SIGMA = 4e-8 * (1 + (F / 60) ** 2)
PEAK = "10**a * np.exp(-np.log(f / c)**2 / (2 * w**2))"
# Each case is a formula, and for each parameter the ends of its uniform prior and its true value.
CASES: dict[str, tuple[str, dict[str, tuple[float, float, float]]]] = {
    "peak": (PEAK, {"a": (-9, -6, -7.4), "c": (25, 80, 45), "w": (0.05, 1, 0.3)}),
    "narrow": (PEAK, {"a": (-9, -6, -6.8), "c": (21, 190, 67), "w": (0.002, 0.03, 0.005)}),
    "faint": (PEAK, {"a": (-9, -6, -8.2), "c": (25, 80, 45), "w": (0.05, 1, 0.2)}),
    "two-modes": (PEAK.replace("f / c", "f / (30 * np.exp(c**2))"),
                  {"a": (-9, -6, -7.2), "c": (-0.8, 1, 0.6), "w": (0.05, 1, 0.2)}),
    "cut-off": ("10**a * (f / 40)**n * (f < c)", {"a": (-9, -6, -7.3), "c": (25, 80, 52), "n": (-2, 3, 1)}),
    "five": ("10**a * ((n + m) / (m * (f / c)**(-n / d) + n * (f / c)**(m / d)))**d",
             {"a": (-9, -6, -6.8), "c": (25, 80, 45), "n": (1, 5, 3), "m": (1, 6, 4), "d": (0.5, 4, 2)}),
}


def worst_quantile(found: Any, exact: Any, names: list[str]) -> float:
    """The greatest error in the mass below a 5%, 50% or 95% quantile."""
    return max(abs(float(np.mean(exact.samples[name] <= np.quantile(found.samples[name], level))) - level)
               for name in names for level in (0.05, 0.5, 0.95))


def nautilus_calls(function: Any, ranges: np.ndarray, seen: np.ndarray, seed: int) -> str:
    if importlib.util.find_spec("nautilus") is None:
        return ""
    sampler = importlib.import_module("nautilus").Sampler(
        lambda cube: ranges[:, 0] + cube * (ranges[:, 1] - ranges[:, 0]),
        lambda point: -np.sum(((function(F, *point) - seen) / SIGMA) ** 2) / 2, n_dim=len(ranges), seed=seed)
    sampler.run()
    return f"; nautilus {sampler.n_like} calls"


def compare(case: str, seed: int, folder: Path) -> str:
    formula, parameters = CASES[case]
    calls: list[int] = []
    space = {"np": np, "calls": calls}
    function = eval(f"lambda f, {', '.join(parameters)}: calls.append(len(f)) or {formula}", space)
    ranges = np.array(list(parameters.values()))
    seen = function(F, *ranges[:, 2]) + np.random.default_rng(seed).normal(0, SIGMA)
    np.savetxt(folder / "c.csv", np.c_[F, seen, SIGMA], delimiter=",", header="frequency,c,sigma", comments="")
    settings = {"prior": {name: f"Uniform({low}, {high})" for name, (low, high, _) in parameters.items()},
                "data": {"estimator": "cross-spectrum", "source": str(folder / "c.csv")}}
    calls.clear()
    signals = [{"model": "function", "omega": function, "emulate": True}, {"model": "formula", "omega": formula}]
    found, exact = (relicmc.run({**settings, "signal": signal}, seed=seed, plots=False, out=folder / str(index))
                    for index, signal in enumerate(signals))
    best = [result.summary["best_fit"]["log_likelihood"] for result in (found, exact)]
    return (f"{case}: converged {found.summary['converged']}; {len(calls)} calls at {np.mean(calls):.0f} frequencies; "
            f"quantiles off by {worst_quantile(found, exact, list(parameters)):.3f}; "
            f"ln Z off by {found.summary['log_evidence'] - exact.summary['log_evidence']:.3f}; "
            f"best ln L off by {best[0] - best[1]:.3f}" + nautilus_calls(function, ranges, seen, seed))


def main() -> None:
    for case in sys.argv[2:] or CASES:
        with tempfile.TemporaryDirectory() as folder:
            print(compare(case, int(sys.argv[1]) if sys.argv[1:] else 1, Path(folder)), flush=True)


if __name__ == "__main__":
    main()

"""The likelihoods of two runs in hard/, in NumPy, and their posteriors by importance sampling.

Only the response of each channel comes from relicmc. Points are in the unit cube, where every prior is flat.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit, logsumexp
from scipy.stats import multivariate_t
from sklearn.mixture import GaussianMixture
from timing import HARD, LAUNCHER, settings, timed

Array = NDArray[np.float64]

ARM = 2.5e9
YEARS = 4
STRAIN_PER_OMEGA = 3 * (67.8e3 / 3.0856775814913673e22) ** 2 / (4 * np.pi**2)
LEVELS = (0.05, 0.16, 0.5, 0.84, 0.95)
LOUD = 1e-4


def noise_parts(f: Array, channel: str) -> tuple[Array, Array]:
    cosine = np.cos(2 * np.pi * f * ARM / 299792458)
    position = 15e-12**2 * (1 + (2e-3 / f) ** 4) / (2 * ARM) ** 2
    acceleration = 3e-15**2 * (1 + (4e-4 / f) ** 2) * (1 + (f / 8e-3) ** 4) / (2 * ARM) ** 2 / (2 * np.pi * f) ** 4
    if channel == "T":
        return 4 * (1 - cosine) * position, 8 * (1 - cosine) ** 2 * acceleration
    return 2 * (2 + cosine) * position, 8 * (1 + cosine + cosine**2) * acceleration


def galaxy(f: Array) -> Array:
    cut, knee = 10**-2.72 * YEARS**-0.15, 10**-2.49 * YEARS**-0.37
    strain = 0.575e-44 * f ** (-7 / 3) * np.exp(-((f / cut) ** 1.56)) * (1 + np.tanh((knee - f) / 6.7e-4))
    return strain * f**3 / STRAIN_PER_OMEGA


class Case:
    """Noise-free powers of LISA. A and E are alike, and so are summed once."""

    name: str
    priors: dict[str, tuple[float, float, bool]]
    injection: tuple[float, ...]

    def __init__(self, scratch: Path) -> None:
        self.run = HARD / f"{self.name}.yaml"
        flat = settings("signal={model: power-law, reference_frequency: 1}", "prior=",
                        f"injection={{omega_ref: {LOUD}, alpha: 0}}")
        timed([LAUNCHER, "simulate", self.run, *flat], scratch / "flat")
        loud: Any = np.genfromtxt(scratch / "flat" / "data.csv", delimiter=",", names=True)
        f, columns = loud["frequency"], loud.dtype.names or ()
        channels = [name for name in columns[1:] if name != "E"]
        self.log_f, self.foreground = np.log(f), galaxy(f)
        self.position, self.acceleration = np.array([noise_parts(f, name) for name in channels]).swapaxes(0, 1)
        self.per_omega = (np.array([loud[name] for name in channels]) - self.position - self.acceleration) / LOUD
        modes = 2 * (f[1] - f[0]) * YEARS * 365.25 * 86400
        self.counts = np.array([modes * (2 if name == "A" and "E" in columns else 1) for name in channels])
        low, high, self.logarithmic = np.array(list(self.priors.values()), float).T
        self.low, self.span = self.axes(low), self.axes(high) - self.axes(low)
        self.data = self.power(np.array(self.injection))
        self.normalisation = float(-self.counts @ (np.log(2 * np.pi * self.data) + 1).sum(axis=1) / 2)

    def power(self, values: Array) -> Array:
        raise NotImplementedError

    def images(self, points: Array) -> Array:
        """Some points, with any others that a symmetry makes as likely."""
        return points

    def axes(self, values: Array) -> Array:
        return np.where(self.logarithmic, np.log(np.where(self.logarithmic, values, 1)), values)

    def in_cube(self, values: Array) -> Array:
        points: Array = (self.axes(values) - self.low) / self.span
        return points

    def __call__(self, point: Array) -> float:
        """ln L, less its value at the injection."""
        x = self.low + self.span * point
        ratio = self.data / self.power(np.where(self.logarithmic, np.exp(x), x))
        return float(-self.counts @ (ratio - 1 - np.log(ratio)).sum(axis=1) / 2)


class PhaseTransition(Case):
    name = "phase-transition"
    priors = {"omega_break": (1e-15, 1e-8, True), "break_frequency": (2e-5, 0.5, True), "alpha_low": (0, 6, False),
              "alpha_high": (-8, 0, False), "smoothness": (0.1, 5, True), "galactic_amplitude": (0.5, 1.5, False),
              "noise_pos": (0.8, 1.2, False), "noise_acc": (0.8, 1.2, False)}
    injection = (6e-12, 3.5e-3, 3, -4, 1, 1, 1, 1)

    def power(self, values: Array) -> Array:
        height, frequency, rise, fall, width, galactic, position, acceleration = values
        u = self.log_f - np.log(frequency)
        omega = height * np.exp(rise * u + (fall - rise) * width * np.log((1 + np.exp(u / width)) / 2))
        power: Array = self.per_omega * (omega + galactic * self.foreground)
        return power + position * self.position + acceleration * self.acceleration


class TwoBumps(Case):
    name = "two-bumps"
    priors = {f"{name}_{suffix}": (low, high, True) for suffix in "ab"
              for name, low, high in (("omega_peak", 1e-14, 1e-8), ("peak_frequency", 1e-4, 0.1),
                                      ("peak_width", 0.02, 2))}
    injection = (8e-11, 3.5e-3, 0.6, 3e-11, 11e-3, 0.04)

    def power(self, values: Array) -> Array:
        omega = sum(height * np.exp(-0.5 * ((self.log_f - np.log(frequency)) / width) ** 2)
                    for height, frequency, width in (values[:3], values[3:]))
        power: Array = self.position + self.acceleration + self.per_omega * omega
        return power

    def images(self, points: Array) -> Array:
        return np.concatenate([points, np.roll(points, 3, axis=1)])


@dataclass
class Answer:
    """Weighted points, with ln Z."""

    points: Array
    weights: Array
    log_evidence: float

    @property
    def ess(self) -> float:
        return float(self.weights.sum() ** 2 / (self.weights**2).sum())

    def worst_quantile(self, reference: "Answer") -> float:
        """The largest error, over parameters and LEVELS, in the mass below the reference's quantiles."""
        order = reference.points.argsort(axis=0)
        below = reference.weights[order].cumsum(axis=0) / reference.weights.sum()
        axes = np.arange(order.shape[1])
        edges = [reference.points[order[(below < level).sum(axis=0), axes], axes] for level in LEVELS]
        return max(float(abs(np.average(self.points <= edge, axis=0, weights=self.weights) - level).max())
                   for edge, level in zip(edges, LEVELS))


def importance_sample(likelihood: Callable[[Array], float], pooled: Array, draws: int) -> Answer:
    """New draws from heavy-tailed components that are fitted to the samples of all the samplers."""
    random = np.random.default_rng(1)
    free = logit(np.clip(pooled, 1e-9, 1 - 1e-9))
    centre, scale = free.mean(axis=0), free.std(axis=0)
    fit = GaussianMixture(96, reg_covar=1e-10, max_iter=200, tol=1e-2, random_state=1).fit((free - centre) / scale)
    parts = [multivariate_t(centre + scale * mean, covariance * np.outer(scale, scale), df=8, allow_singular=True)
             for mean, covariance in zip(fit.means_, fit.covariances_)]
    counts = 2 + np.round(draws * fit.weights_).astype(int)
    x = np.concatenate([part.rvs(count, random_state=random) for part, count in zip(parts, counts)])
    log_proposal = np.full(len(x), -np.inf)
    for part, count in zip(parts, counts):
        log_proposal = np.logaddexp(log_proposal, np.log(count / len(x)) + part.logpdf(x))
    points = expit(x)
    log_jacobian = -(np.logaddexp(0, x) + np.logaddexp(0, -x)).sum(axis=1)
    log_weights = np.array([likelihood(point) for point in points]) + log_jacobian - log_proposal
    return Answer(points, np.exp(log_weights - log_weights.max()), float(logsumexp(log_weights) - np.log(len(x))))

"""The posterior of runs/lisa-segmented.yaml with NumPy and emcee, sharing no code with relicmc."""

import time
from dataclasses import dataclass

import emcee
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

Array = NDArray[np.float64]

LIGHT = 299792458.0
MEGAPARSEC = 3.0856775814913673e22
ARM = 5e9
PERIODS = 100
WIDTH = 9.4e-5
MODES = WIDTH * 365.25 * 86400 / PERIODS
FREQUENCY = 1e-4 + (np.arange(10637) + 0.5) * WIDTH
LOW = np.array([np.log(1e-3), -2.2, -0.02])
HIGH = np.array([0.0, -1.8, 0.04])
INJECTION = np.array([np.log(0.1), -2.016, 0.016])
MOVES = {"stretch": emcee.moves.StretchMove, "differential": emcee.moves.DEMove, "kde": emcee.moves.KDEMove}
WALKERS = 64


def michelson_response(x: float) -> float:
    """The sky average of the squared Michelson response, from the round-trip transfer function."""
    nodes, weights = np.polynomial.legendre.leggauss(96)
    height, azimuth = nodes[:, None], np.linspace(0, 2 * np.pi, 192, endpoint=False)[None, :]
    plus, cross = np.zeros((96, 192), complex), np.zeros((96, 192), complex)
    for sign, angle in ((1, 0.0), (-1, np.pi / 3)):
        along = np.sqrt(1 - height**2) * np.cos(azimuth - angle)
        out = np.sinc(x * (1 - along) / (2 * np.pi)) * np.exp(-0.5j * x * (3 + along))
        back = np.sinc(x * (1 + along) / (2 * np.pi)) * np.exp(-0.5j * x * (1 + along))
        m, n = height * np.cos(azimuth - angle), -np.sin(azimuth - angle)
        plus += sign * (out + back) / 4 * (m * m - n * n)
        cross += sign * (out + back) / 4 * 2 * m * n
    return float(weights @ (abs(plus) ** 2 + abs(cross) ** 2).mean(axis=1) / 2)


def published_overlap(x: Array) -> Array:
    low = np.polyval([-5414989 / 143700480, 893 / 3888, -383 / 504, 1], x * x)
    middle = np.polyval([0.0454382, -0.496608, 1.96633, -3.23303, 1.52435, 0.629524], x)
    wave = np.sin(1.66131 - 2.01502 * x * np.exp(0.0349379 * x))
    high = 0.000190192 - 0.157835 * np.exp(-0.570049 * x) * (0.264226 - wave)
    return np.where(x < 1, low, np.where(x < 3.3, middle, high))


@dataclass
class Detector:
    """What does not depend on the parameters, in units of the noise."""

    auto: Array
    cross: Array
    unit: Array
    basis: Array

    @staticmethod
    def build() -> "Detector":
        x = 2 * np.pi * FREQUENCY * ARM / LIGHT
        grid = np.concatenate([np.arange(0, 12, 0.05), np.arange(12, 106, 0.2)])
        response = CubicSpline(grid, [michelson_response(g) for g in grid])(x)
        noise = (4 * 1.21e-22 + 8 * (1 + np.cos(x) ** 2) * 9e-30 / (2 * np.pi * FREQUENCY) ** 4) / ARM**2
        per_r = 1.067e-5 * 2.464e-9 * 3 * (67.8e3 / MEGAPARSEC) ** 2 / (4 * np.pi**2 * FREQUENCY**3) / noise
        u = np.log(FREQUENCY / (LIGHT * 0.002 / MEGAPARSEC / (2 * np.pi)))
        basis = np.array([np.ones_like(u), 2 * u, u * u / 2])
        return Detector(response * per_r, 0.3 * published_overlap(x) * per_r, np.sqrt(MODES / 8) * noise, basis)

    def powers(self, theta: Array) -> tuple[Array, Array]:
        signal = np.exp((theta + np.array([0, 2, 0])) @ self.basis)
        return 1 + self.auto * signal, self.cross * signal

    def simulate(self, random: np.random.Generator) -> tuple[Array, Array]:
        """The mean and variance of Z over the periods, for the injection."""
        a, b = self.powers(INJECTION)
        draws = random.standard_gamma(MODES, (2, PERIODS, len(a)))
        z = ((a + b) * draws[0] - (a - b) * draws[1]) / np.sqrt(2 * MODES) * self.unit
        return z.mean(axis=0), z.var(axis=0)


class Posterior:
    """ln of the posterior of (ln r, beta, alpha_t), summed over every segment."""

    def __init__(self, detector: Detector, mean: Array, variance: Array) -> None:
        self.detector = detector
        self.mean = mean / detector.unit
        self.scatter = variance / detector.unit**2

    def __call__(self, theta: Array) -> float:
        if (theta < LOW).any() or (theta > HIGH).any():
            return -np.inf
        a, b = self.detector.powers(theta)
        variance = a * a + b * b
        residual = self.mean - np.sqrt(2 * MODES) * b
        return float(-0.5 * PERIODS * (np.log(variance) + (self.scatter + residual * residual) / variance).sum())

    def start(self, random: np.random.Generator) -> Array:
        """Walkers from the Fisher Gaussian at the injection, cut by the prior: the best start a user could give."""
        a, b = self.detector.powers(INJECTION)
        weight = PERIODS * 2 * MODES * b * b / (a * a + b * b)
        fisher = (self.detector.basis * weight) @ self.detector.basis.T + np.diag(1 / (HIGH - LOW) ** 2)
        draws = random.multivariate_normal(INJECTION, np.linalg.inv(fisher), 100 * WALKERS)
        inside: Array = draws[((draws > LOW) & (draws < HIGH)).all(axis=1)]
        return inside[:WALKERS]


class Compressed(Posterior):
    """The same with relicmc's trick: the data are folded into weights at 48 frequencies. It takes many points."""

    EDGES = (12, 128, 1173, len(FREQUENCY))
    NODES = 12

    def __init__(self, detector: Detector, mean: Array, variance: Array) -> None:
        super().__init__(detector, mean, variance)
        a, b = detector.powers(INJECTION)
        inverse = 1 / (a * a + b * b)
        gain = np.sqrt(2 * MODES) * detector.cross
        # The sums are of ln v and of 1, S and S² over v. The last three are smoother when v is divided out.
        scales = np.array([np.ones_like(a), inverse, inverse, inverse])
        terms = scales * [np.ones_like(a), self.scatter + self.mean**2, -2 * self.mean * gain, gain**2]
        rows, weights = [np.arange(self.EDGES[0])], [terms[:, :self.EDGES[0]]]
        for start, end in zip(self.EDGES, self.EDGES[1:]):
            x = np.log(FREQUENCY[start:end])
            x = (2 * x - x[0] - x[-1]) / (x[-1] - x[0])
            nodes = np.unique(abs(x - np.polynomial.chebyshev.chebpts1(self.NODES)[:, None]).argmin(axis=1))
            basis = np.polynomial.chebyshev.chebvander(x, len(nodes) - 1)
            rows.append(start + nodes)
            weights.append(np.linalg.solve(basis[nodes].T, basis.T @ terms[:, start:end].T).T)
        chosen = np.concatenate(rows)
        self.weights = np.hstack(weights) / scales[:, chosen]
        self.auto, self.cross, self.basis = detector.auto[chosen], detector.cross[chosen], detector.basis[:, chosen]

    def many(self, thetas: Array) -> Array:
        inside = np.clip(thetas, LOW, HIGH)
        signal = np.exp((inside + np.array([0, 2, 0])) @ self.basis)
        variance = (1 + self.auto * signal) ** 2 + (self.cross * signal) ** 2
        of_log, constant, linear, quadratic = self.weights
        total = np.log(variance) @ of_log + ((constant + signal * (linear + signal * quadratic)) / variance).sum(axis=1)
        return np.where((inside == thetas).all(axis=1), -0.5 * PERIODS * total, -np.inf)

    def error(self, thetas: Array) -> float:
        """By how much it varies about the direct sum."""
        return float(np.ptp(self.many(thetas) - [self(theta) for theta in thetas]))


def burned_in(posterior: Posterior, move: str, seed: int, steps: int) -> tuple[emcee.EnsembleSampler, emcee.State]:
    np.random.seed(seed)
    density = posterior.many if isinstance(posterior, Compressed) else posterior
    sampler = emcee.EnsembleSampler(WALKERS, 3, density, moves=MOVES[move](), vectorize=density is not posterior)
    state = sampler.run_mcmc(posterior.start(np.random.default_rng(seed)), steps)
    sampler.reset()
    return sampler, state


def sample(posterior: Posterior, move: str, seed: int, steps: int) -> tuple[float, float, Array]:
    """Seconds for the steps after burn-in, the longest autocorrelation time, and the samples."""
    sampler, state = burned_in(posterior, move, seed, steps // 10)
    start = time.perf_counter()
    sampler.run_mcmc(state, steps)
    seconds = time.perf_counter() - start
    return seconds, float(sampler.get_autocorr_time(tol=0).max()), sampler.get_chain(flat=True)


def converge(posterior: Posterior, move: str, seed: int, ess: float) -> None:
    """Burns in for 50 steps, and samples to the ESS and to 50 autocorrelation times."""
    sampler, state = burned_in(posterior, move, seed, 50)
    state = sampler.run_mcmc(state, 100)
    while sampler.iteration < max(50, ess / WALKERS) * sampler.get_autocorr_time(tol=0).max():
        state = sampler.run_mcmc(state, max(10, sampler.iteration // 10))


def inject(kind: type[Posterior], detector: Detector, move: str, seed: int, ess: float) -> None:
    """One injection of a campaign, without its fit."""
    converge(kind(detector, *detector.simulate(np.random.default_rng(seed))), move, seed, ess)

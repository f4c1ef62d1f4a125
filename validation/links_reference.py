"""The posterior of hard/fifty-parameters.yaml in JAX, from the formulas of docs/methods/links.md.

It takes only the run's settings from relicmc. A point has log10 Omega at each knot, ln of each link's two levels, and
ln of each noise's factor at its knots.
"""

import re
from typing import Any

import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

Array = NDArray[Any]

LIGHT = 299792458
STRAIN_PER_OMEGA = 3 * (67.8e3 / 3.0856775814913673e22) ** 2 / (4 * np.pi**2)
# Link (i, j) is the light that spacecraft i receives from j, both counted from 0.
LINKS = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)]
LATITUDES = 16


def corners(arms: Array) -> Array:
    """The spacecraft's positions in metres, for the arms 12, 23 and 31."""
    along = (arms[0] ** 2 + arms[2] ** 2 - arms[1] ** 2) / (2 * arms[0])
    return np.array([[0, 0, 0], [arms[0], 0, 0], [along, np.sqrt(arms[2] ** 2 - along**2), 0]])


def delays(f: Array, x: Array) -> Array:
    """D of each link, by frequency."""
    return np.exp(-2j * np.pi * np.outer(f, [np.linalg.norm(x[i] - x[j]) for i, j in LINKS]) / LIGHT)


def michelsons(delay: Array) -> Array:
    """The weights of the six links in X, Y and Z, by frequency. A factor that all share changes no ln L."""
    weights = np.zeros((len(delay), 3, 6), complex)
    for i in range(3):
        for j, k, sign in ((i + 1) % 3, (i + 2) % 3, 1), ((i + 2) % 3, (i + 1) % 3, -1):
            other_arm = sign * (1 - delay[:, LINKS.index((i, k))] ** 2)
            weights[:, i, LINKS.index((i, j))] = other_arm
            weights[:, i, LINKS.index((j, i))] = other_arm * delay[:, LINKS.index((i, j))]
    return weights


def wave_amplitudes(f: Array, x: Array) -> Array:
    """What each link measures of each polarisation and direction. The sum of their squares is the sky's mean."""
    cosines, weights = np.polynomial.legendre.leggauss(LATITUDES)
    cos, phi = (grid.ravel() for grid in np.meshgrid(cosines, np.pi * np.arange(2 * LATITUDES) / LATITUDES))
    sin, fractions = np.sqrt(1 - cos**2), np.tile(weights, 2 * LATITUDES) / (4 * LATITUDES)
    k = np.c_[sin * np.cos(phi), sin * np.sin(phi), cos]
    p = np.c_[-np.sin(phi), np.cos(phi), 0 * phi]
    q = np.cross(k, p)
    rows = []
    for i, j in LINKS:
        length = np.linalg.norm(x[i] - x[j])
        u = (x[i] - x[j]) / length
        transfer = (length / 2 * np.sqrt(fractions) * np.sinc(np.outer(f, length * (1 - k @ u)) / LIGHT)
                    * np.exp(-1j * np.pi * np.outer(f, length + k @ (x[i] + x[j])) / LIGHT))
        rows.append(np.c_[transfer * ((p @ u) ** 2 - (q @ u) ** 2), transfer * 2 * (p @ u) * (q @ u)])
    return np.stack(rows, axis=1)


def packed_powers(amplitudes: Array) -> Array:
    """The nine real numbers of a a^H, by source and then by frequency, for amplitudes a by frequency and channel."""
    a, b, c = amplitudes.transpose(1, 2, 0)
    crossed = [a * b.conj(), a * c.conj(), b * c.conj()]
    return np.stack([abs(a) ** 2, abs(b) ** 2, abs(c) ** 2, *np.real(crossed), *np.imag(crossed)], axis=1)


class Posterior:
    """Each segment is taken in the channels in which its noise-free data are the identity."""

    def __init__(self, settings: dict[str, str]) -> None:
        def numbers(key: str) -> Array:
            return np.array([float(value) for name, value in settings.items() if re.fullmatch(rf"{key}(\.\d+)?", name)])

        (low, high), (width,) = numbers("data.band"), numbers("data.segment_width")
        f = low + width * (np.arange(round((high - low) / width)) + 0.5)
        self.modes = width * numbers("data.duration")[0]
        knots = [np.log(numbers(f"{key}.knots"))
                 for key in ("signal", "data.detector.position_factor", "data.detector.acceleration_factor")]
        self.bases = [CubicSpline(u, np.eye(len(u)), bc_type="natural")(np.log(f).clip(u[0], u[-1])) for u in knots]
        of_signal, of_position, of_acceleration = ([str(k + 1) for k in range(len(u))] for u in knots)
        of_links = [f"{i + 1}{j + 1}" for i, j in LINKS]
        groups = {"log10_omega_": of_signal, "noise_pos_": of_links, "noise_acc_": of_links,
                  "ln_pos_": of_position, "ln_acc_": of_acceleration}
        self.names = [f"{stem}{label}" for stem, labels in groups.items() for label in labels]
        self.splits = np.cumsum([len(labels) for labels in groups.values()])[:-1]
        self.logarithmic = np.array([name.startswith("noise_") for name in self.names])
        priors = [next(text for key, text in settings.items() if f"prior.{name}".startswith(key.removesuffix("*")))
                  for name in self.names]
        self.prior_mean, self.prior_sd = np.array([re.findall(r"[-\d.]+", text) for text in priors], float).T
        self.injection = np.array([float(settings.get(f"injection.{name}", 0)) for name in self.names])

        x = corners(numbers("data.detector.arm_lengths"))
        delay = delays(f, x)
        links = michelsons(delay)
        position = 15e-12 * np.sqrt(1 + (2e-3 / f) ** 4)
        acceleration = 3e-15 * np.sqrt((1 + (4e-4 / f) ** 2) * (1 + (f / 8e-3) ** 4)) / (2 * np.pi * f) ** 2
        noises = np.concatenate([
            position[:, None, None] * links,
            acceleration[:, None, None] * (links + np.roll(links, 3, axis=2) * delay[:, None])], axis=2)
        waves = np.sqrt(STRAIN_PER_OMEGA / f**3)[:, None, None] * (links @ wave_amplitudes(f, x))
        omega = 10 ** (self.bases[0] @ self.injection[:len(knots[0])])
        data = np.concatenate([noises, np.sqrt(omega)[:, None, None] * waves], axis=2)
        root = np.linalg.qr(data.swapaxes(1, 2))[1].swapaxes(1, 2)
        self.position, self.acceleration = np.split(packed_powers(np.linalg.solve(root, noises)), 2)
        self.per_omega = packed_powers(np.linalg.solve(root, waves)).sum(axis=0)

    def values(self, points: Array) -> Array:
        """The parameters in their own units."""
        return np.where(self.logarithmic, np.exp(points), points)

    def points(self, values: Array) -> Array:
        return np.where(self.logarithmic, np.log(np.where(self.logarithmic, values, 1)), values)

    def log_likelihood(self, point: Any) -> Any:
        """ln L, less its value at the injection."""
        log10_omega, ln_positions, ln_accelerations, ln_position, ln_acceleration = jnp.split(point, self.splits)
        aa, bb, cc, ab, ac, bc, ab_im, ac_im, bc_im = (
            jnp.exp(np.log(10) * self.bases[0] @ log10_omega) * self.per_omega
            + jnp.exp(self.bases[1] @ ln_position) * jnp.tensordot(jnp.exp(ln_positions), self.position, 1)
            + jnp.exp(self.bases[2] @ ln_acceleration) * jnp.tensordot(jnp.exp(ln_accelerations), self.acceleration, 1))
        ab2, ac2, bc2 = ab**2 + ab_im**2, ac**2 + ac_im**2, bc**2 + bc_im**2
        loop = (ab * bc - ab_im * bc_im) * ac + (ab * bc_im + ab_im * bc) * ac_im
        determinant = aa * bb * cc + 2 * loop - aa * bc2 - bb * ac2 - cc * ab2
        cofactors = aa * bb + aa * cc + bb * cc - ab2 - ac2 - bc2
        return -self.modes * jnp.sum(jnp.log(determinant) + cofactors / determinant - 3)

    def potential(self, point: Any) -> Any:
        """Minus ln of the posterior's density in these coordinates, but for a constant."""
        values = jnp.where(self.logarithmic, jnp.exp(point), point)
        return (jnp.sum(((values - self.prior_mean) / self.prior_sd) ** 2) / 2 - jnp.sum(self.logarithmic * point)
                - self.log_likelihood(point))

"""A bump in a cross-spectrum, whose likelihood NumPy can sum, and a test that runs in a new folder."""

import os
import tempfile
import unittest

import numpy as np

F = np.arange(20, 200, 1 / 16)
SIGMA = 4e-8 * (1 + (F / 60) ** 2)
PRIOR = {"log10_peak": "Uniform(-9, -6)", "centre": "Uniform(25, 80)", "width": "Uniform(0.05, 1)"}
LOW, HIGH = np.array([-9, 25, 0.05]), np.array([-6, 80, 1])
TRUTH = np.array([-7.4, 45, 0.3])
FORMULA = {"model": "formula", "omega": "10^log10_peak * exp(-log(f / centre)^2 / (2 * width^2))"}


def bump(f, log10_peak, centre, width):
    return 10.0**log10_peak * np.exp(-np.log(f / centre) ** 2 / (2 * width**2))


SEEN = bump(F, *TRUTH) + np.random.default_rng(1).normal(0, SIGMA)


def named(points):
    return dict(zip(PRIOR, np.transpose(points)))


def log_likelihood(points, spectrum=bump):
    residuals = (spectrum(F, *np.transpose(points)[..., None]) - SEEN) / SIGMA
    return -(residuals**2 / 2 + np.log(np.sqrt(2 * np.pi) * SIGMA)).sum(-1)


def information(point):
    slopes = np.array([(bump(F, *(point + step)) - bump(F, *(point - step))) / (2e-6 * SIGMA)
                       for step in 1e-6 * np.eye(3)])
    return slopes @ slopes.T


def settings(signal=FORMULA):
    return {"signal": signal, "prior": PRIOR, "data": {"estimator": "cross-spectrum", "source": "seen.csv"}}


def noise_free(signal=FORMULA):
    return {**settings(signal), "injection": named(TRUTH),
            "data": {"estimator": "cross-spectrum", "source": "noise-free", "template": "seen.csv"}}


class InFolder(unittest.TestCase):
    """Each test has a new working directory that holds the data, so the engine is seldom in its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(" a é")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        np.savetxt("seen.csv", np.c_[F, SEEN, SIGMA], "%.17g", ",", header="frequency,c,sigma", comments="")

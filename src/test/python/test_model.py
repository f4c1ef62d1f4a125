"""A Model against sums in NumPy."""

import os
import pickle
import warnings

import numpy as np
from bump import (F, FORMULA, HIGH, LOW, PRIOR, SIGMA, TRUTH, InFolder, bump, information, log_likelihood, named,
                  noise_free, settings)

import relicmc

CUBE = np.random.default_rng(2).uniform(size=(1200, 3))
POINTS = LOW + CUBE * (HIGH - LOW)


class ModelTest(InFolder):
    def test_the_likelihood_is_the_direct_sum_anywhere_and_writes_nothing(self):
        model = relicmc.Model(settings())
        self.assertEqual(model.names, list(PRIOR))
        beyond = np.array([[-7, 33.3, 0.002], [-5, 190, 0.01]])
        points = np.r_[POINTS, beyond]
        np.testing.assert_allclose(model.log_likelihood(points), log_likelihood(points), rtol=1e-7)
        self.assertEqual(os.listdir(), ["seen.csv"])

    def test_a_point_has_one_value_in_whatever_form_it_comes(self):
        model = relicmc.Model(settings())
        batch = model.log_likelihood(POINTS)
        self.assertIs(type(model.log_likelihood(POINTS[7])), float)
        self.assertEqual(model.log_likelihood(list(POINTS[7])), batch[7])
        self.assertEqual(model.log_likelihood({**named(POINTS[7]), "something derived": 1}), batch[7])
        np.testing.assert_array_equal(model.log_likelihood(np.rec.fromarrays(POINTS.T, names=model.names)), batch)
        np.testing.assert_array_equal(model.log_likelihood(np.asfortranarray(POINTS)[::-2]), batch[::-2])
        grid = model.log_likelihood({"width": POINTS[:4, 2], "centre": POINTS[:3, 1, None], "log10_peak": -7})
        self.assertEqual(grid.shape, (3, 4))
        self.assertEqual(grid[2, 1], model.log_likelihood([-7, POINTS[2, 1], POINTS[1, 2]]))
        self.assertEqual(model.log_likelihood(POINTS[:0]).shape, (0,))

    def test_the_prior_and_its_transform(self):
        model = relicmc.Model(settings(), set={"prior.width": "PowerLaw(2, 0, 1)", "define.q": "centre * width",
                                               "prior.q": "Constraint(0, 40)"})
        points = model.prior_transform(CUBE)
        np.testing.assert_allclose(points, np.c_[POINTS[:, :2], CUBE[:, 2] ** (1 / 3)])
        expected = np.where(points[:, 1] * points[:, 2] < 40, np.log(3 * points[:, 2] ** 2 / (3 * 55)), -np.inf)
        np.testing.assert_allclose(model.log_prior(points), expected)
        self.assertEqual(model.log_prior(HIGH + 1), -np.inf)

    def test_omega_of_the_whole_and_of_its_parts(self):
        binaries = {"model": "formula", "omega": "1e-9 * f", "foreground": True, "suffix": "b"}
        model = relicmc.Model(settings([FORMULA, binaries]))
        # This is more than one message holds.
        expected = bump(F, *POINTS.T[..., None])
        np.testing.assert_allclose(model.omega(F, POINTS), expected + 1e-9 * F, rtol=1e-9)
        np.testing.assert_allclose(model.omega(F, TRUTH, "background"), bump(F, *TRUTH), rtol=1e-9)
        np.testing.assert_allclose(model.omega(30, POINTS[:2], "formula_b"), [3e-8, 3e-8])
        with self.assertRaisesRegex(relicmc.InputError, "did you mean 'total'"):
            model.omega(F, TRUTH, "totl")

    def test_forecasts(self):
        model, points = relicmc.Model(noise_free()), TRUTH * (0.95 + CUBE[:5] / 10)
        for found, point in zip(model.fisher(points), points):
            expected = information(point)
            scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
            np.testing.assert_allclose(found / scale, expected / scale, atol=1e-6)
        np.testing.assert_allclose(model.snr(points), np.linalg.norm(bump(F, *points.T[..., None]) / SIGMA, axis=1))

    def test_bad_points_are_named(self):
        model = relicmc.Model(settings(), set={"prior.width": 0.3})
        for theta, cause in [(TRUTH, r"shape \(2,\) or \(points, 2\)"), ({"centre": 40}, "no value for log10_peak"),
                             ({**named(TRUTH), "width": 0.4}, "width is fixed at 0.3"), ([-7, "a"], "real numbers"),
                             ([-7, 1j], "real numbers"), ([np.nan, 40], "log10_peak must be finite"),
                             ({"log10_peak": [-7, -8], "centre": [30, 40, 50]}, "do not broadcast")]:
            with self.subTest(cause), self.assertRaisesRegex(relicmc.InputError, cause):
                model.log_likelihood(theta)
        with self.assertRaisesRegex(relicmc.InputError, "from 0 to 1"):
            model.prior_transform([0.5, 1.5])
        self.assertAlmostEqual(model.log_likelihood(named(TRUTH)), log_likelihood(TRUTH), places=3)

    def test_a_negative_spectrum_is_excluded_and_named_once(self):
        model = relicmc.Model(settings({"model": "formula", "omega": "level * 1e-8"}),
                              set={"prior": {"level": "Gaussian(10, 1)"}})
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.assertEqual(list(np.isfinite(model.log_likelihood([[1], [-2]]))), [True, False])
            self.assertEqual(model.log_likelihood([-3]), -np.inf)
        self.assertEqual([one.filename for one in caught], [__file__])
        self.assertRegex(str(caught[0].message), "negative.*level = -2")

    def test_a_pickle_finds_its_files_from_elsewhere_and_refuses_changed_ones(self):
        saved = pickle.dumps(relicmc.Model(settings()))
        os.mkdir("elsewhere")
        os.chdir("elsewhere")
        self.assertAlmostEqual(pickle.loads(saved).log_likelihood(TRUTH), log_likelihood(TRUTH), places=3)
        np.savetxt("../seen.csv", np.c_[F, 0 * F, SIGMA], delimiter=",", header="frequency,c,sigma", comments="")
        with self.assertRaisesRegex(relicmc.InputError, "data.source changed"):
            pickle.loads(saved).log_likelihood(TRUTH)

"""A Python function as the spectrum, and the numbers that a result gives."""

import functools
import os
import pickle
import threading
import traceback

import numpy as np
from bump import F, FORMULA, SIGMA, TRUTH, InFolder, bump, information, log_likelihood, named, noise_free, settings

import relicmc

POINTS = TRUTH * np.random.default_rng(3).uniform(0.9, 1.1, (40, 3))


def signal(function, **keys):
    return {"model": "function", "omega": function, **keys}


class FunctionTest(InFolder):
    def test_a_run_calls_it_on_the_calling_thread_and_its_result_has_the_numbers(self):
        threads = set()

        def spied(f, log10_peak, centre, width):
            threads.add(threading.get_ident())
            return bump(f, log10_peak, centre, width)
        result = relicmc.run(settings(signal(spied, vectorized=True)), seed=1, set={"sampler.ess": 2000}, threads=3,
                             plots=False)
        self.assertEqual(threads, {threading.get_ident()})
        self.assertEqual(list(result.samples), list(named(TRUTH)))
        points = np.transpose(list(result.samples.values()))
        np.testing.assert_allclose(result.log_likelihood[::50], log_likelihood(points[::50]), rtol=0, atol=0.03)
        self.assertGreater(log_likelihood(list(result.best_fit.values())), log_likelihood(points[::10]).max() - 1e-3)
        hz, levels = F[300:600:50], [0.05, 0.5, 0.95]
        expected = np.quantile(bump(hz, *points.T[..., None]), levels, axis=0)
        np.testing.assert_allclose(result.omega_band(hz, levels, draws=len(points)), expected, rtol=1e-9)
        np.testing.assert_array_equal(relicmc.load(result.folder, [spied]).omega_band(hz, draws=50),
                                      result.omega_band(hz, draws=50))
        with self.assertRaisesRegex(relicmc.InputError, "pass that again"):
            relicmc.load(result.folder).omega_band(hz)
        self.assertEqual(pickle.loads(pickle.dumps(result)).best_fit, result.best_fit)

    def test_a_plain_one_gets_numbers_and_may_change_its_frequencies(self):
        def careless(f, log10_peak, centre, /, *, width):
            f /= float(centre)
            return list(bump(f, float(log10_peak), 1, float(width)))
        np.testing.assert_allclose(relicmc.Model(settings(signal(careless))).log_likelihood(POINTS),
                                   log_likelihood(POINTS), rtol=1e-12)

    def test_defaults_stay_as_they_are_until_a_run_sets_them(self):
        def with_options(f, log10_peak, centre, width=0.3, copies=2, mode="on", **unused):
            return sum(bump(f, log10_peak, centre, width) for _ in range(copies)) / 2
        prior = {"prior.width": None}
        self.assertAlmostEqual(relicmc.Model(settings(signal(with_options)), set=prior).log_likelihood(TRUTH[:2]),
                               log_likelihood(TRUTH), places=6)
        narrow = relicmc.Model(settings(signal(functools.partial(with_options, width=0.1))), set=prior)
        np.testing.assert_allclose(narrow.omega(F, TRUTH[:2]), bump(F, *TRUTH[:2], 0.1))
        np.testing.assert_allclose(relicmc.Model(settings(signal(with_options))).omega(F, POINTS[0]),
                                   bump(F, *POINTS[0]))

    def test_two_functions_of_one_name_are_told_apart_and_may_use_a_model(self):
        inner = relicmc.Model(settings())
        both = [signal(lambda f, log10_peak, centre, width: inner.omega(f, [log10_peak, centre, width])),
                signal(lambda f: 1e-10 * f, vectorized=True)]
        np.testing.assert_allclose(relicmc.Model(settings(both)).omega(F, POINTS),
                                   bump(F, *POINTS.T[..., None]) + 1e-10 * F, rtol=1e-9)

    def test_it_can_be_set_in_a_run_file_and_be_the_truth(self):
        first = relicmc.fisher(noise_free(), set={"truth.signal": signal(bump)}, plots=False)
        np.testing.assert_allclose(list(first.best_fit.values()), TRUTH, rtol=1e-5)
        with self.assertRaisesRegex(relicmc.InputError, "runs no code"):
            relicmc.fisher(first.folder / "run.yaml")
        again = relicmc.fisher(first.folder / "run.yaml", plots=False, set={
            "truth": None, "signal.model": "function", "signal.omega": bump, "signal.vectorized": True})
        np.testing.assert_allclose(list(again.summary["fisher"]["sigma"].values()),
                                   np.diag(np.linalg.inv(information(TRUTH))) ** 0.5, rtol=1e-4)

    def test_it_serves_maps_profiles_and_campaigns(self):
        run = {**noise_free(signal(bump, vectorized=True)), "prior": {"log10_peak": "Uniform(-9, -6)"}, "seed": 1,
               "sampler": {"ess": 100}}
        options = {"set": {"data.band": [40, 44]}, "plots": False}
        snr = np.linalg.norm((bump(F, *TRUTH) / SIGMA)[(F >= 40) & (F <= 44)])
        parts = [relicmc.fisher(run, grid={"log10_peak": "-7.4:-6.4:2"}, shard=f"{k}/2", **options) for k in (1, 2)]
        forecasts = relicmc.merge(*parts, plots=False).table()
        np.testing.assert_allclose(forecasts["sigma_log10_peak"], np.array([1, 0.1]) / snr / np.log(10), rtol=1e-5)
        profile = relicmc.profile(run, grid={"log10_peak": "-8.4:-7.4:2"}, **options)
        np.testing.assert_allclose(profile.table()["delta_chi2"], [(0.9 * snr) ** 2, 0], rtol=1e-5, atol=1e-6)
        self.assertAlmostEqual(profile.best_fit["log10_peak"], -7.4, places=4)
        shards = [relicmc.calibrate(run, injections=2, shard=f"{k}/2", **options) for k in (1, 2)]
        self.assertEqual(list(relicmc.merge(*shards, plots=False).table()["status"]), ["ok", "ok"])

    def test_its_exception_comes_with_its_traceback_and_the_point(self):
        def broken(f, log10_peak, centre, width):
            if np.any(centre == 71.5):
                raise KeyError("my own")
            return bump(f, log10_peak, centre, width)
        for vectorized in False, True:
            model = relicmc.Model(settings(signal(broken, vectorized=vectorized)))
            try:
                model.log_likelihood(np.r_[POINTS, [[-7, 71.5, 0.25]], POINTS / 2])
                self.fail("nothing was raised")
            except KeyError:
                self.assertRegex(traceback.format_exc(), "in broken")
                self.assertIn("log10_peak = -7.0, centre = 71.5, width = 0.25", traceback.format_exc())
            self.assertAlmostEqual(model.log_likelihood(TRUTH), log_likelihood(TRUTH), places=6)

    def test_a_bad_function_or_result_is_named_and_leaves_no_folder(self):
        def returning(change):
            return lambda f, log10_peak, centre, width: change(bump(f, log10_peak, centre, width))
        for component, cause in [
                (signal(returning(np.sum)), r"shape \(\d+,\), one value for each frequency, but .* \(\) with log10"),
                (signal(returning(np.transpose), vectorized=True), "a row for each point"),
                (signal(returning(lambda omega: None)), "returned None"),
                (signal(returning(lambda omega: omega + 0j)), "complex"),
                (signal(returning(np.negative)), "negative"),
                (signal(returning(lambda omega: np.ma.masked_greater(omega, 0))), "NaN"),
                (signal(lambda f, *parameters: f), "each parameter by name"),
                (signal(bump, vectorized="yes"), "True or False"),
                ({**FORMULA, "vectorized": True}, "only for a component that is given a Python function")]:
            with self.subTest(cause), self.assertRaisesRegex(relicmc.InputError, cause):
                relicmc.fisher(noise_free(component))
        self.assertEqual(os.listdir("out"), [])

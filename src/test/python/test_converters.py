"""What is handed to bilby, Cobaya and ArviZ. Small stand-ins take the place of those packages."""

import inspect
import sys
from types import SimpleNamespace
from unittest import mock

import numpy as np
from bump import TRUTH, InFolder, log_likelihood, named, settings

import relicmc

PRIORS = {"prior.centre": "LogUniform(25, 80)", "prior.width": "TruncatedGaussian(0.3, 0.1, 0.05, 1)"}


class BilbyPriors:
    """Each class records its name and its arguments, and has a density of 1/2."""

    PriorDict = dict

    def __getattr__(self, kind):
        return lambda *arguments, **keys: SimpleNamespace(call=(kind, *arguments), ln_prob=lambda _: -np.log(2), **keys)


class ConverterTest(InFolder):
    def test_bilby_gets_its_own_priors_and_a_constraint_in_the_likelihood(self):
        with mock.patch.dict(sys.modules, bilby=SimpleNamespace(Likelihood=object,
                                                                core=SimpleNamespace(prior=BilbyPriors()))):
            likelihood, priors = relicmc.Model(settings(), set=PRIORS).to_bilby()
            model = relicmc.Model(settings(), set={"define.q": "centre * width", "prior.q": "Constraint(0, 14)"})
            constrained = model.to_bilby()[0]
        self.assertEqual({name: prior.call for name, prior in priors.items()}, {
            "log10_peak": ("Uniform", -9, -6), "centre": ("LogUniform", 25, 80),
            "width": ("TruncatedGaussian", 0.3, 0.1, 0.05, 1)})
        self.assertAlmostEqual(likelihood.log_likelihood(named(TRUTH)), log_likelihood(TRUTH), places=3)
        self.assertAlmostEqual(constrained.log_likelihood(named(TRUTH)) - 3 * np.log(2),
                               log_likelihood(TRUTH) - np.log(3 * 55 * 0.95), places=3)
        self.assertEqual(constrained.log_likelihood(named(1.1 * TRUTH)), -np.inf)

    def test_cobaya_samples_a_logarithm_and_starts_near_the_posterior(self):
        info = relicmc.Model(settings(), set=PRIORS).to_cobaya()
        params, function = info["params"], info["likelihood"]["relicmc"]["external"]
        self.assertEqual(inspect.getfullargspec(function).args, list(named(TRUTH)))
        self.assertAlmostEqual(function(**named(TRUTH)), log_likelihood(TRUTH), places=3)
        self.assertNotIn("prior", info)
        self.assertAlmostEqual(eval(params["centre"]["value"])(log10_centre=2), 100)
        flat, cut = params["log10_centre"]["prior"], params["width"]["prior"]
        np.testing.assert_allclose([flat["loc"], flat["loc"] + flat["scale"]], np.log10([25, 80]))
        np.testing.assert_allclose([cut[key] for key in ("a", "b", "loc", "scale")], [-2.5, 7, 0.3, 0.1])
        start = [params[name]["ref"]["loc"] for name in info["sampler"]["mcmc"]["covmat_params"]]
        self.assertGreater(log_likelihood([start[0], 10 ** start[1], start[2]]), log_likelihood(TRUTH))

    def test_arviz_gets_each_walker_as_a_chain(self):
        result = relicmc.run(settings(), seed=1, set={"sampler.ess": 2000}, plots=False)
        with mock.patch.dict(sys.modules, arviz=SimpleNamespace(__version__="1.0", from_dict=dict)):
            groups = result.to_arviz()
        walkers = result.summary["sampler"]["walkers"]
        rows = np.loadtxt(result.folder / "chain_2.txt")[3::walkers]
        np.testing.assert_array_equal(groups["posterior"]["centre"][walkers + 3], rows[:, 3])
        np.testing.assert_array_equal(groups["sample_stats"]["lp"][walkers + 3], -rows[:, 1])

"""A model as Cobaya's input."""

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy

from ._message import NO_MATRIX, NO_VECTOR
from ._model import Model
from ._priors import Marginal, marginals


def convert(model: Model) -> dict[str, Any]:
    """The likelihood, the parameters and a sampler, with an external prior for what SciPy's cannot state."""
    found, exact = marginals(model, {"Uniform", "LogUniform", "Gaussian", "TruncatedGaussian"})
    draws = model._answer("rough_draws", NO_VECTOR, NO_MATRIX)
    params: dict[str, Any] = {}
    sampled = {}
    for (name, prior), column in zip(found.items(), draws.T):
        if prior.kind == "LogUniform":
            logarithm = f"log10_{name}"
            while logarithm in found:
                logarithm += "_"
            flat = Marginal("Uniform", [math.log10(bound) for bound in prior.arguments], False, "")
            sampled[logarithm] = numpy.log10(column)
            params[logarithm] = {"prior": in_scipy(flat), "latex": rf"\log_{{10}} {prior.label}", "drop": True}
            params[name] = {"value": f"lambda {logarithm}: 10 ** {logarithm}", "latex": prior.label}
        else:
            sampled[name] = column
            params[name] = {"prior": in_scipy(prior), "latex": prior.label}
            if prior.periodic:
                low, high = prior.arguments
                params[name]["periodic"] = True
                # The draws may lie about a cut of the circle other than the prior's.
                sampled[name] = column - (high - low) * numpy.floor((numpy.median(column) - low) / (high - low))
    for name, column in sampled.items():
        # A start that is drawn from all the spread would be far off a thin ridge.
        params[name]["ref"] = {"dist": "norm", "loc": float(column[0]), "scale": float(column.std() / 20)}
        params[name]["proposal"] = float(column.std())
    covariance = numpy.atleast_2d(numpy.cov(list(sampled.values())))
    info = {"likelihood": {"relicmc": {"external": by_name(model, model.log_likelihood)}}, "params": params,
            "sampler": {"mcmc": {"covmat": covariance, "covmat_params": list(sampled)}}}
    return info if exact else {**info, "prior": {"relicmc_prior": by_name(model, excess(model, found))}}


def in_scipy(prior: Marginal) -> dict[str, Any]:
    """The name and the arguments of SciPy's distribution."""
    first, second, *bounds = prior.arguments
    if prior.kind == "Uniform":
        return {"dist": "uniform", "loc": first, "scale": second - first}
    if prior.kind == "LogUniform":
        return {"dist": "loguniform", "a": first, "b": second}
    cuts = {key: (bound - first) / second for key, bound in zip("ab", bounds)}
    return {"dist": "truncnorm" if cuts else "norm", "loc": first, "scale": second, **cuts}


def excess(model: Model, found: Mapping[str, Marginal]) -> Callable[[Mapping[str, float]], Any]:
    """The function that gives ln of the model's prior over the product of some marginals."""
    from scipy import stats

    described = {name: in_scipy(prior) for name, prior in found.items()}
    frozen = {name: getattr(stats, keys.pop("dist"))(**keys) for name, keys in described.items()}

    def at(point: Mapping[str, float]) -> Any:
        log_prior = model.log_prior(point)
        return log_prior if log_prior == -math.inf else log_prior - sum(
            prior.logpdf(point[name]) for name, prior in frozen.items())
    return at


def by_name(model: Model, function: Callable[[Mapping[str, float]], Any]) -> Callable[..., Any]:
    """A function of a point as one whose signature names the parameters, which is how Cobaya finds them."""
    def relicmc(*values: float, **named: float) -> Any:
        return function({**dict(zip(model.names, values)), **named})

    arguments = [inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in model.names]
    setattr(relicmc, "__signature__", inspect.Signature(arguments))
    return relicmc

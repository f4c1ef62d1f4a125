"""A model's prior as other packages can state it: a product of simple priors, and a factor for the rest."""

import math
import re
from typing import NamedTuple

from ._errors import InputError
from ._model import Model

SIMPLE = re.compile(r"(Uniform|LogUniform|PowerLaw|Gaussian|TruncatedGaussian)\((.*?)(, boundary='periodic')?\)")


class Marginal(NamedTuple):
    """One parameter's prior, by the name and the arguments of bilby's class."""

    kind: str
    arguments: list[float]
    periodic: bool
    label: str


def marginals(model: Model, kinds: set[str]) -> tuple[dict[str, Marginal], bool]:
    """The prior of each parameter as one of some kinds, and whether their product is the model's prior.

    Any other is replaced by a wider one, so that the model's prior over the product is finite.
    """
    if not model.names:
        raise InputError("no parameter is free; give at least one a prior, such as 'LogUniform(1e-3, 1)'")
    found, exact = {}, model._description["independent"]
    for name, prior in model._description["parameters"].items():
        call = SIMPLE.fullmatch(prior["spelling"] or "")
        if call and call[1] in kinds:
            arguments = [float(number.replace("np.", "")) for number in call[2].split(",")]
            found[name] = Marginal(call[1], arguments, bool(call[3]), prior["label"])
            continue
        exact = False
        low, high = prior["central"]
        bounds = [-math.inf if prior["minimum"] is None else prior["minimum"],
                  math.inf if prior["maximum"] is None else prior["maximum"]]
        if math.isfinite(bounds[1] - bounds[0]):
            logarithmic = bounds[0] > 0 and high > 10 * low
            found[name] = Marginal("LogUniform" if logarithmic else "Uniform", bounds, False, prior["label"])
        else:
            found[name] = Marginal("TruncatedGaussian", [(low + high) / 2, high - low, *bounds], False, prior["label"])
    return found, exact

"""A model as bilby's likelihood and priors."""

import math
from collections.abc import Mapping
from typing import Any, Optional

import bilby

from ._model import Model
from ._priors import marginals


class Likelihood(bilby.Likelihood):
    """A model's ln L. Given the priors that bilby samples, it adds ln of the model's prior over those."""

    def __init__(self, model: Model, sampled: Optional[Mapping[str, Any]]) -> None:
        super().__init__()
        self.model, self.sampled = model, sampled

    def log_likelihood(self, parameters: Optional[Mapping[str, Any]] = None) -> Any:
        """ln L at some parameters, or for a bilby before 2.7 at those that it has set."""
        point = self.parameters if parameters is None else parameters
        if self.sampled is None:
            return self.model.log_likelihood(point)
        log_prior = self.model.log_prior(point)
        if log_prior == -math.inf:
            return log_prior
        excess = log_prior - sum(prior.ln_prob(point[name]) for name, prior in self.sampled.items())
        return self.model.log_likelihood(point) + excess


def convert(model: Model) -> tuple[Likelihood, Any]:
    """The likelihood and the priors, whose product is the model's."""
    found, exact = marginals(model, {"Uniform", "LogUniform", "PowerLaw", "Gaussian", "TruncatedGaussian"})
    priors = {name: getattr(bilby.core.prior, one.kind)(*one.arguments, name=name, latex_label=f"${one.label}$",
                                                        boundary="periodic" if one.periodic else None)
              for name, one in found.items()}
    return Likelihood(model, None if exact else priors), bilby.core.prior.PriorDict(dict(priors))

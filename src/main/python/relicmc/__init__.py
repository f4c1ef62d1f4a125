"""Bayesian inference for the relic gravitational-wave background.

Each function runs the Java program of the same name, and reads the folder that it writes.
"""

from ._commands import compare, fisher, plot, run, snr
from ._java import InputError, NotConvergedWarning, RelicmcError, RelicmcWarning
from ._result import Result, load

__all__ = ["InputError", "NotConvergedWarning", "RelicmcError", "RelicmcWarning", "Result",
           "compare", "fisher", "load", "plot", "run", "snr"]

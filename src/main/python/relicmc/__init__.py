"""Bayesian inference for the relic gravitational-wave background.

Each function runs the Java program's command of the same name, and reads the folder that it writes. A Model gives the
likelihood on arrays. One Java process serves them all: it starts on first use, and ends with Python.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import InputError, NotConvergedWarning, RelicmcError, RelicmcWarning

if TYPE_CHECKING:
    from ._commands import (calibrate, compare, fisher, merge, plot, profile, run, scan, sensitivity, simulate, snr,
                            spectrum)
    from ._model import Model
    from ._result import Result, load
else:
    def __getattr__(name: str) -> Any:
        """Imports the rest when it is first used, so that the relicmc command does not wait for NumPy."""
        if name not in __all__:
            raise AttributeError(f"module 'relicmc' has no attribute '{name}'")
        module = {"Model": "_model", "Result": "_result", "load": "_result"}.get(name, "_commands")
        return globals().setdefault(name, getattr(import_module(f".{module}", __name__), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

__all__ = ["InputError", "Model", "NotConvergedWarning", "RelicmcError", "RelicmcWarning", "Result",
           "calibrate", "compare", "fisher", "load", "merge", "plot", "profile", "run", "scan", "sensitivity",
           "simulate", "snr", "spectrum"]

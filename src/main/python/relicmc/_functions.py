"""A user's function as a spectrum: its parameters, its calls, and what is wrong with its results."""

import inspect
import math
import numbers
import sys
from collections.abc import Callable, Sequence
from typing import Any, Optional

import numpy

from ._errors import InputError, RelicmcError
from ._message import DOUBLE, Array
from ._progress import Progress

POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def name_of(function: Any) -> str:
    """The name under which a folder records a function, a partial one, or an object that can be called."""
    name = getattr(function, "__name__", None)
    if isinstance(name, str):
        return name.strip("<>")
    return name_of(function.func) if callable(getattr(function, "func", None)) else type(function).__name__


class Function:
    """A function of an array of frequencies, and then of parameters by name.

    An argument with a number as its default is a parameter with that default. One with any other default is left alone.
    """

    def __init__(self, function: Callable[..., Any], name: str, vectorized: bool) -> None:
        self.function, self.name, self.vectorized = function, name, vectorized
        try:
            arguments = list(inspect.signature(function).parameters.values())
        except (TypeError, ValueError):
            arguments = []
        if not arguments or arguments[0].kind not in POSITIONAL or any(
                argument.kind is argument.VAR_POSITIONAL for argument in arguments):
            raise InputError(f"the function '{name}' must take the frequencies and then each parameter by name, "
                             f"as in def {name}(f, amplitude, slope)")
        #: The default of each parameter, or None.
        self.defaults: dict[str, Optional[float]] = {}
        for argument in arguments[1:]:
            if argument.default is argument.empty and argument.kind is not argument.VAR_KEYWORD:
                self.defaults[argument.name] = None
            elif is_number(argument.default):
                self.defaults[argument.name] = float(argument.default)
        self._unnamed = {argument.name: None if argument.default is argument.empty else argument.default
                         for argument in arguments[1:] if argument.kind is argument.POSITIONAL_ONLY}

    def evaluate(self, abscissae: Array, points: Array, progress: Optional[Progress]) -> Array:
        """The values at some frequencies, with a row for each row of parameters."""
        # Java names a value that is not finite, so NumPy's warnings would only repeat it.
        muted: dict[str, Any] = {fault: "ignore" for fault, action in numpy.geterr().items() if action == "warn"}
        with numpy.errstate(**muted):
            if self.vectorized:
                if progress:
                    progress.count(self.name, len(points))
                return self._at_all(abscissae, points)
            values = numpy.empty((len(points), len(abscissae)), DOUBLE)
            for row, point in enumerate(points):
                if progress:
                    progress.count(self.name, 1)
                try:
                    result = self._call(abscissae, point, point)
                except Exception as fault:
                    raise self._annotated(fault, point[None])
                values[row] = self._checked(result, abscissae.shape, point[None])
            return values

    def _at_all(self, abscissae: Array, points: Array) -> Array:
        try:
            result = self._call(abscissae, points.T[..., None].copy(), points.T)
        except Exception as fault:
            raise self._annotated(fault, self._narrowed(abscissae, points))
        if numpy.shape(result) == abscissae.shape and (points == points[0]).all():
            result = numpy.broadcast_to(result, (len(points), len(abscissae)))
        return self._checked(result, (len(points), len(abscissae)), points)

    def _call(self, abscissae: Array, given: Any, values: Array) -> Any:
        """Calls it with its own copy of the frequencies. A default is not passed, so that an integer stays one."""
        named = {name: given[k] for k, (name, default) in enumerate(self.defaults.items())
                 if default is None or (values[k] != default).any()}
        unnamed = [named.pop(name, default) for name, default in self._unnamed.items()]
        return self.function(abscissae.copy(), *unnamed, **named)

    def _narrowed(self, abscissae: Array, points: Array) -> Array:
        """The fewest of some points at which a vectorised call still raises, as far as halving finds."""
        for half in numpy.array_split(points, 2) if len(points) > 1 else ():
            try:
                self._call(abscissae, half.T[..., None].copy(), half.T)
            except Exception:
                return self._narrowed(abscissae, half)
        return points

    def _annotated(self, fault: Exception, points: Array) -> Exception:
        note = f"relicmc called '{self.name}'{self._where(points)}"
        if sys.version_info >= (3, 11):
            fault.add_note(note)
        else:
            cause = RelicmcError(note)
            cause.__cause__, fault.__cause__ = fault.__cause__ or fault.__context__, cause
        return fault

    def _where(self, points: Array) -> str:
        values = ", ".join(f"{name} = {float(value)!r}" for name, value in zip(self.defaults, points[0]))
        batch = f" for {len(points)} points, the first" if len(points) > 1 else ""
        return f"{batch} with {values}" if values else ""

    def _checked(self, result: Any, shape: Sequence[int], points: Array) -> Array:
        """A result as real numbers of some shape. A masked value becomes NaN."""
        try:
            array = numpy.asanyarray(result)
        except ValueError:
            array = numpy.asarray(None)
        if array.dtype.kind not in "fiub":
            found = "complex numbers" if array.dtype.kind == "c" else f"{result!r:.60}"
            raise InputError(f"the function '{self.name}' must return real numbers, but returned {found}"
                             f"{self._where(points)}")
        if array.shape != shape:
            wanted = "a row for each point and a column for each frequency" if self.vectorized else (
                "one value for each frequency")
            raise InputError(f"the function '{self.name}' must return the shape {shape}, {wanted}, but returned the "
                             f"shape {array.shape}{self._where(points)}")
        array = array.astype(DOUBLE, copy=False)
        return array if type(array) is numpy.ndarray else numpy.asarray(numpy.ma.filled(array, math.nan))


def is_number(value: Any) -> bool:
    """Whether a default can be the value of a parameter."""
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)

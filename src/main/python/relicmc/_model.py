"""A run's likelihood, prior and spectrum, on arrays."""

import json
import math
import os
import uuid
import weakref
from collections import deque
from collections.abc import Mapping
from typing import Any, Optional, Union

import numpy
from numpy.typing import ArrayLike

from ._engine import Engine, engine, new_number
from ._errors import InputError, failure, warn
from ._message import DOUBLE, NO_VECTOR, Array, Kind, Message
from ._pipes import Died
from ._settings import Changes, Run, Settings, read

Points = Union[Mapping[str, ArrayLike], ArrayLike]
#: The most numbers in one message, and the most points, which bound the memory that Java needs for a call.
MOST_NUMBERS, MOST_POINTS = 1 << 21, 1 << 16


class Handle:
    """A model in an engine, which frees it when this is dropped. Copies of a Model in one process share one."""

    by_key: "weakref.WeakValueDictionary[str, Handle]" = weakref.WeakValueDictionary()
    #: A pool's worker is sent a new copy of a model with each task, so it keeps the last few that it was sent.
    kept: "deque[Handle]" = deque(maxlen=4)

    def __init__(self, run: Run) -> None:
        self.engine: Engine = engine()
        self.number = new_number()
        weakref.finalize(self, self.engine.drop, self.number).atexit = False
        answer = self.engine.call(Kind.OPEN, run.functions, self.number, run.order([run.file, *run.overrides]))
        self.description: dict[str, Any] = json.loads(checked(answer).text)


def checked(answer: Message) -> Message:
    """An answer, unless it is an error."""
    if answer.subject:
        raise failure(answer.subject, answer.text)
    return answer


class Model:
    """The likelihood, prior and spectrum of a run, for your own sampler or loop. It writes no file.

    A method's `theta` holds the free parameters in their own units. It is a map of names to numbers or to arrays that
    broadcast, or an array whose last axis follows `names`. One point gives one result, and many an array of results.

    A model can be pickled, and used from any thread or process.

    :param settings: a run file's path, or its content as a dict, whose paths are from the working directory
    :param seed: of simulated data; by default that of the settings, or else 1
    :param set: overrides by dotted key, such as {"data.duration": "4 yr"}; None removes a key
    """

    def __init__(self, settings: Settings, seed: Optional[int] = None, set: Changes = None) -> None:
        self._open(read(settings, seed, set))
        for warning in self._description["warnings"]:
            warn(warning)

    def _open(self, run: Run) -> None:
        self._run, self._key, self._home = run, uuid.uuid4().hex, os.getpid()
        self._handle: Optional[Handle] = Handle.by_key.setdefault(self._key, Handle(run))
        self._description = self._handle.description
        self._names = tuple(self._description["parameters"])
        self._warned = False

    @property
    def names(self) -> list[str]:
        """The free parameters, in the order of an array's columns."""
        return list(self._names)

    def log_likelihood(self, theta: Points) -> Union[float, Array]:
        """ln of the density of the data. Where the spectrum is negative or NaN it is -inf, and a warning says why."""
        return self._scalars("log_likelihood", theta)

    def log_prior(self, theta: Points) -> Union[float, Array]:
        """ln of the prior's density, which is -inf outside it. It is not renormalised for constraints."""
        return self._scalars("log_prior", theta)

    def prior_transform(self, cube: Points) -> Array:
        """The points of the prior for points of the unit cube, as nested samplers need. It ignores constraints."""
        return self._ask("prior_transform", cube, (len(self._names),))

    def omega(self, f: ArrayLike, theta: Points, component: str = "total") -> Array:
        """Ω at frequencies in Hz, with the shape (points, frequencies).

        :param component: "total", "background" for all but the foregrounds, or one component, such as "galactic"
        """
        hz = numbers(f, "the frequencies")
        return self._ask(f"omega {component}", theta, hz.shape, hz.ravel())

    def fisher(self, theta: Points) -> Array:
        """The Fisher matrix with each point as the truth, in own units and with no prior: (points, d, d)."""
        return self._ask("fisher", theta, (len(self._names),) * 2)

    def snr(self, theta: Points) -> Union[float, Array]:
        """The background's SNR with each point as the truth; NaN for data with no model of their noise."""
        return self._scalars("snr", theta)

    def to_bilby(self) -> tuple[Any, Any]:
        """A Likelihood and a PriorDict of bilby's, as in bilby.run_sampler(*model.to_bilby()). It needs bilby."""
        from ._bilby import convert

        return convert(self)

    def to_cobaya(self) -> dict[str, Any]:
        """Cobaya's input, as in cobaya.run(model.to_cobaya()), with its MCMC started near the posterior.

        A log-uniform parameter is sampled as log10_NAME, and NAME follows from that. It needs Cobaya.
        """
        from ._cobaya import convert

        return convert(self)

    def _scalars(self, question: str, theta: Points) -> Union[float, Array]:
        points = self._points(theta)
        if points.ndim == 1:
            return float(self._answer(question, NO_VECTOR, points[None]).item())
        return self._ask(question, points, ())

    def _ask(self, question: str, theta: Points, shape: tuple[int, ...], vector: Array = NO_VECTOR) -> Array:
        """The answers to a question at each point, each of which has some shape."""
        points = self._points(theta)
        count, width = math.prod(points.shape[:-1]), math.prod(shape)
        rows, results = points.reshape(count, len(self._names)), numpy.empty((count, width))
        step = max(1, min(MOST_POINTS, MOST_NUMBERS // max(1, width)))
        for start in range(0, count if width else 0, step):
            results[start:start + step] = self._answer(question, vector, rows[start:start + step])
        return results.reshape(points.shape[:-1] + shape)

    def _answer(self, question: str, vector: Array, rows: Array) -> Array:
        """Java's answer to one message."""
        def ask() -> Message:
            handle = self._live_handle()
            return handle.engine.call(Kind.QUESTION, self._run.functions, handle.number, question, vector, rows)
        try:
            answer = checked(ask())
        except Died:
            # Java may have died long ago, or for another thread's sake. A question can safely be asked again.
            answer = checked(ask())
        if answer.text and not self._warned:
            self._warned = True
            warn(f"{answer.text}. ln L is -inf there, and at any other such point")
        return answer.matrix

    def _live_handle(self) -> Handle:
        """Its handle in this process's engine, where it is read again after a fork, a pickling or a death."""
        handle = self._handle
        if handle is None or handle.engine.pipes.closed:
            handle = Handle.by_key.get(self._key)
            if handle is None or handle.engine.pipes.closed:
                handle = Handle(self._run)
                self._require_unchanged(handle.description["identity"])
                Handle.by_key[self._key] = handle
                if os.getpid() != self._home:
                    Handle.kept.append(handle)
            self._handle = handle
        return handle

    def _require_unchanged(self, now: Mapping[str, str]) -> None:
        then = self._description["identity"]
        changed = [key for key in {**then, **now} if then.get(key) != now.get(key)]
        if changed:
            raise InputError(f"{', '.join(changed[:6])} changed after this Model was made, and it must now be read "
                             "again; make a new Model")

    def _points(self, theta: Points) -> Array:
        """The points as an array whose last axis follows the names."""
        names = self._names
        if hasattr(theta, "keys") or isinstance(theta, (numpy.ndarray, numpy.void)) and theta.dtype.names:
            return self._by_name(theta)
        points = numbers(theta, "a point")
        if points.shape[-1:] != (len(names),):
            raise InputError(f"an array of points has the shape ({len(names)},) or (points, {len(names)}), for "
                             f"{', '.join(names)}; this one has {points.shape}")
        return points

    def _by_name(self, theta: Any) -> Array:
        """The points in a map, a data frame or a structured array. Derived quantities are passed over."""
        known = theta.keys() if hasattr(theta, "keys") else theta.dtype.names
        missing = [name for name in self._names if name not in known]
        if missing:
            raise InputError(f"no value for {', '.join(missing)}; the free parameters are {', '.join(self._names)}")
        for name, fixed in self._description["fixed"].items():
            if name in known and numpy.any(numbers(theta[name], name) != fixed):
                raise InputError(f"{name} is fixed at {fixed}; give it a prior, or make a Model with another value")
        columns = [theta[name] for name in self._names]
        if all(isinstance(column, float) for column in columns):
            return numpy.array(columns, DOUBLE)
        arrays = [numbers(column, name) for name, column in zip(self._names, columns)]
        try:
            return numpy.stack(numpy.broadcast_arrays(*arrays), -1)
        except ValueError:
            shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(self._names, arrays))
            raise InputError(f"the shapes of the parameters do not broadcast: {shapes}") from None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_handle": None}

    def __repr__(self) -> str:
        return f"<relicmc Model of {', '.join(self._names) or 'no free parameter'}>"


def numbers(given: Any, what: str) -> Array:
    """Real numbers as an array of doubles."""
    try:
        return numpy.asarray(given).astype(DOUBLE, casting="same_kind", copy=False)
    except (TypeError, ValueError):
        raise InputError(f"expected real numbers for {what}, found {given!r:.80}") from None

"""A run as Java is given it: a file, overrides as text, and the functions that they name."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Optional, Union

from ._errors import InputError
from ._functions import Function, name_of
from ._java import PACKAGE

AnyPath = Union[str, "os.PathLike[str]"]
Settings = Union[AnyPath, Mapping[str, Any]]
Changes = Optional[Mapping[str, Any]]
FLAG = "vectorized"
OMITTED = object()


class Run(NamedTuple):
    """A run file's path, each override as key=value, the working directory, and the functions by name."""

    file: str
    overrides: Sequence[str]
    directory: str
    functions: Mapping[str, Function]

    def order(self, words: Sequence[str], progress: bool = False) -> str:
        """The JSON that Java's engine/Order reads, for a command line or a model."""
        functions = {name: {parameter: "" if default is None else default
                            for parameter, default in function.defaults.items()}
                     for name, function in self.functions.items()}
        return json.dumps({"words": words, "directory": self.directory, "functions": functions, "progress": progress})


def working_directory() -> str:
    """The working directory. If that was deleted, it is a folder in which no relative path is found."""
    try:
        return os.getcwd()
    except FileNotFoundError:
        return str(PACKAGE / "deleted working directory")


def read(settings: Settings, seed: Optional[int], changes: Changes) -> Run:
    """A dict is set key by key in an empty run file, so that its paths are from the working directory."""
    keys = settings if isinstance(settings, Mapping) else {}
    file = PACKAGE / "settings.yaml" if isinstance(settings, Mapping) else Path(settings).absolute()
    found = Functions()
    overrides = []
    for key, value in [*keys.items(), *(changes or {}).items(), *([] if seed is None else [("seed", seed)])]:
        plain = found.overriding(str(key), value)
        if plain is not OMITTED:
            overrides.append(f"{key}={'' if value is None else json.dumps(plain, ensure_ascii=False)}")
    return Run(str(file), overrides, working_directory(), found.by_name())


def with_index(key: str) -> str:
    """A dotted key with the index of its component, which may be left out where there is only one."""
    return re.sub(r"signal\.(?=\D)", "signal.0.", key)


class Functions:
    """Gathers the functions in a run's settings, with the flag beside each that says how to call it."""

    def __init__(self) -> None:
        #: Each function with its name, and each flag, by its dotted key.
        self._functions: dict[str, tuple[str, Any]] = {}
        self._flags: dict[str, bool] = {}

    def overriding(self, key: str, value: Any) -> Any:
        """The value for a dotted key as JSON can hold it, with names for functions and without their flags."""
        key = re.sub(r"\[(\d+)]", r".\1", key)
        for old in [*self._functions, *self._flags]:
            if f"{old}.".startswith(with_index(key) + "."):
                self._functions.pop(old, None)
                self._flags.pop(old, None)
        return self._plain(key, value)

    def _plain(self, key: str, value: Any) -> Any:
        indexed = with_index(key)
        in_component = re.fullmatch(r"(truth\.)?signal\.\d+\.\w+", indexed)
        if in_component and key.endswith(f".{FLAG}"):
            if value not in (None, True, False):
                raise InputError(f"{key}: expected True or False, found {value!r}")
            self._flags[indexed] = bool(value)
            return OMITTED
        if in_component and callable(value):
            self._functions[indexed] = self._new_name(value), value
            return self._functions[indexed][0]
        if isinstance(value, Mapping):
            items = {name: self._plain(f"{key}.{name}", item) for name, item in value.items()}
            return {name: item for name, item in items.items() if item is not OMITTED}
        if isinstance(value, (list, tuple)):
            return [self._plain(f"{key}.{index}", item) for index, item in enumerate(value)]
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if value is None or isinstance(value, (str, int, float)):
            return value
        if hasattr(value, "tolist"):
            return self._plain(key, value.tolist())
        raise InputError(f"a run's settings cannot hold {value!r}")

    def _new_name(self, function: Any) -> str:
        """Its own name, with a number if another component's function has that."""
        stem, taken = name_of(function), {name for name, _ in self._functions.values()}
        return next(name for name in [stem, *(f"{stem}_{k}" for k in range(2, len(taken) + 2))] if name not in taken)

    def by_name(self) -> dict[str, Function]:
        """The functions of all the overrides so far."""
        flags = dict(self._flags)
        functions = {name: Function(function, name, flags.pop(f"{key.rpartition('.')[0]}.{FLAG}", False))
                     for key, (name, function) in self._functions.items()}
        for key in filter(flags.get, flags):
            raise InputError(f"{key}: it is only for a component that is given a Python function")
        return functions

"""The commands as functions."""

import json
import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union

from ._java import PACKAGE, InputError, call
from ._result import Place, Result

Settings = Union[Place, Mapping[str, Any]]
Changes = Optional[Mapping[str, Any]]


def run(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[Place] = None,
        **options: Any) -> Result:
    """Samples a posterior.

    :param settings: a run file's path, or its content as a dict, whose paths are from the working directory
    :param set: overrides by dotted key, such as {"sampler.ess": 50000}; None removes a key
    :param out: the folder; by default a new one under out/
    :param options: those of the command, such as threads=4, force=True or plots=False
    """
    return execute("run", of_run(settings, seed, set), out, options)


def fisher(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[Place] = None,
           **options: Any) -> Result:
    """Finds the maximum and the Fisher matrix, without sampling. The arguments are those of run."""
    return execute("fisher", of_run(settings, seed, set), out, options)


def snr(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[Place] = None,
        **options: Any) -> Result:
    """Gives the SNR, and with solve="NAME" the detectable ranges. The arguments are those of run."""
    return execute("snr", of_run(settings, seed, set), out, options)


def plot(result: Union[Result, Place], out: Optional[Place] = None, **options: Any) -> Result:
    """Draws a finished run again, as with parameters=["r", "n_t"], range={"r": "1e-3:1"} or titles=False.

    It takes anyone's chains too, with options such as burn_in=0.25 or model=1.
    """
    return execute("plot", [folder_of(result)], out, options)


def compare(*results: Union[Result, Place], out: Optional[Place] = None, **options: Any) -> Result:
    """Sets finished runs side by side. It takes labels=[...], and the options of plot."""
    return execute("compare", [folder_of(result) for result in results], out, options)


def folder_of(result: Union[Result, Place]) -> str:
    return str(result.folder if isinstance(result, Result) else Path(result).absolute())


def of_run(settings: Settings, seed: Optional[int], changes: Changes) -> list[str]:
    """A dict is set key by key in an empty run file, so that its paths are from the working directory."""
    keys = settings if isinstance(settings, Mapping) else {}
    file = PACKAGE / "settings.yaml" if isinstance(settings, Mapping) else Path(settings).absolute()
    pairs = [*keys.items(), *(changes or {}).items(), *([] if seed is None else [("seed", seed)])]
    return [str(file), *(f"--set={key}={written(value)}" for key, value in pairs)]


def written(value: Any) -> str:
    return "" if value is None else json.dumps(value, ensure_ascii=False, default=plain)


def plain(value: Any) -> Any:
    """Paths, and NumPy's numbers and arrays."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise InputError(f"a run's settings cannot hold {value!r}")


def flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if name in ("plots", "titles"):
            words += [] if value else [f"--no-{flag}"]
        elif isinstance(value, bool) or value is None:
            words += [f"--{flag}"] if value else []
        elif isinstance(value, Mapping):
            words += [f"--{flag}={key}={item}" for key, item in value.items()]
        else:
            words += [f"--{flag}={item}" for item in (value if isinstance(value, (list, tuple)) else [value])]
    return words


def execute(command: str, inputs: Sequence[str], out: Optional[Place], options: Mapping[str, Any]) -> Result:
    if out is None:
        Path("out").mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix=f"{command}-", dir="out") if out is None else out)
    try:
        call([command, *inputs, *flags(options), "--quiet", f"--out={folder}"])
    except InputError:
        if out is None:
            shutil.rmtree(folder)
        raise
    return Result(folder, command)

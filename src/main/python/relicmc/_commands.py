"""The commands as functions."""

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union

from ._engine import engine
from ._errors import NOT_CONVERGED, InputError, NotConvergedWarning, failure, warn
from ._functions import Function
from ._message import Kind
from ._progress import Progress
from ._result import Result
from ._settings import AnyPath, Changes, Run, Settings, read, working_directory


def run(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
        **options: Any) -> Result:
    """Samples a posterior.

    :param settings: a run file's path, or its content as a dict, whose paths are from the working directory
    :param seed: in place of that of the settings
    :param set: overrides by dotted key, such as {"sampler.ess": 50000}; None removes a key
    :param out: the folder; by default a new one under out/
    :param options: those of the command, such as threads=4, force=True or plots=False; quiet=True hides the progress
    """
    return of_run("run", read(settings, seed, set), out, options)


def fisher(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
           **options: Any) -> Result:
    """Finds the maximum and the Fisher matrix, without sampling. The arguments are those of run.

    With grid={"NAME": "1:2:11"} it makes a forecast at each point, which is a row of the result's table.
    """
    return of_run("fisher", read(settings, seed, set), out, options)


def snr(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
        **options: Any) -> Result:
    """Gives the SNR, and with solve="NAME" the detectable ranges. The arguments are those of run."""
    return of_run("snr", read(settings, seed, set), out, options)


def profile(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
            **options: Any) -> Result:
    """Profiles the likelihood along parameter="NAME" or grid={"NAME": "1:2:11"}. The arguments are those of run."""
    return of_run("profile", read(settings, seed, set), out, options)


def scan(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
         **options: Any) -> Result:
    """Compares Fisher's errors with sampled ones along grid={"NAME": "1:2:11"}. The arguments are those of run."""
    return of_run("scan", read(settings, seed, set), out, options)


def calibrate(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
              **options: Any) -> Result:
    """Tests the intervals on injections=N simulations, which from_="prior" draws. The arguments are those of run."""
    return of_run("calibrate", read(settings, seed, set), out, options)


def simulate(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
             **options: Any) -> Result:
    """Writes simulated data, or with series=True a time series. The arguments are those of run."""
    return of_run("simulate", read(settings, seed, set), out, options)


def sensitivity(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
                **options: Any) -> Result:
    """Gives each data set's sensitivity curves, beside the injection. The arguments are those of run."""
    return of_run("sensitivity", read(settings, seed, set), out, options)


def spectrum(settings: Settings, seed: Optional[int] = None, set: Changes = None, out: Optional[AnyPath] = None,
             **options: Any) -> Result:
    """Estimates Ω in bins of frequency, with no signal model, by a method="NAME". The arguments are those of run."""
    return of_run("spectrum", read(settings, seed, set), out, options)


def plot(result: Union[Result, AnyPath], out: Optional[AnyPath] = None, **options: Any) -> Result:
    """Draws a finished run again, as with parameters=["r", "n_t"], range={"r": "1e-3:1"} or titles=False.

    It takes anyone's chains too, with options such as burn_in=0.25 or model=1.
    """
    return of_folders("plot", [result], out, options, {})


def compare(*results: Union[Result, AnyPath], out: Optional[AnyPath] = None, **options: Any) -> Result:
    """Sets finished runs side by side. It takes labels=[...], and the options of plot."""
    return of_folders("compare", results, out, options, {})


def merge(*shards: Union[Result, AnyPath], out: Optional[AnyPath] = None, **options: Any) -> Result:
    """Joins the parts of a campaign, which calibrate, scan or fisher with a grid made with shard="K/N".

    For a campaign of a function, give results: the parts' own, or those of load(folder, functions=[...]).
    """
    functions = {name: one for shard in shards if isinstance(shard, Result) for name, one in shard._functions.items()}
    return of_folders("merge", shards, out, options, functions)


def of_run(command: str, settings: Run, out: Optional[AnyPath], options: Mapping[str, Any]) -> Result:
    """Runs a command on a run's settings."""
    return execute(command, [settings.file, *(f"--set={one}" for one in settings.overrides)], settings, out, options)


def of_folders(command: str, results: Sequence[Union[Result, AnyPath]], out: Optional[AnyPath],
               options: Mapping[str, Any], functions: Mapping[str, Function]) -> Result:
    """Runs a command on folders or chains."""
    folders = [str(one.folder if isinstance(one, Result) else Path(one).absolute()) for one in results]
    return execute(command, folders, Run("", [], working_directory(), functions), out, options)


def flags(options: Mapping[str, Any]) -> list[str]:
    """The words of a command line for some keywords. A final underscore lets one be a word of Python's."""
    words = []
    for name, value in options.items():
        flag = name.rstrip("_").replace("_", "-")
        if name in ("plots", "titles"):
            words += [] if value else [f"--no-{flag}"]
        elif isinstance(value, bool) or value is None:
            words += [f"--{flag}"] if value else []
        elif isinstance(value, Mapping):
            words += [f"--{flag}={key}={item}" for key, item in value.items()]
        else:
            words += [f"--{flag}={item}" for item in (value if isinstance(value, (list, tuple)) else [value])]
    return words


def execute(command: str, inputs: Sequence[str], settings: Run, out: Optional[AnyPath],
            options: Mapping[str, Any]) -> Result:
    """Runs one command to its end. An interrupt stops it, after a run has saved its checkpoint."""
    if out is None:
        Path("out").mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix=f"{command}-", dir="out") if out is None else out)
    absolute = folder.absolute()
    words = [command, *inputs, *flags({**options, "quiet": True}), f"--out={folder}"]
    progress = None if options.get("quiet") else Progress.if_visible()
    order = settings.order(words, progress is not None)
    try:
        answer = engine().call(Kind.COMMAND, settings.functions, text=order, progress=progress)
        if answer.subject not in (0, NOT_CONVERGED):
            raise failure(answer.subject, answer.text)
    except BaseException as fault:
        if out is None and (isinstance(fault, InputError) or not (absolute / "manifest.json").exists()):
            shutil.rmtree(absolute, ignore_errors=True)
        raise
    finally:
        if progress:
            progress.clear()
    if answer.subject == NOT_CONVERGED:
        warn("the chains have not converged, so do not quote them; summary['not_converged'] says why",
             NotConvergedWarning)
    for line in answer.text.splitlines():
        if line.startswith("warning: "):
            warn(line.removeprefix("warning: "))
    recorded = "fisher_grid" if command == "fisher" and options.get("grid") else command
    return Result(absolute, recorded, settings.functions)

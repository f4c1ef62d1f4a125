"""Reads an output folder."""

import csv
import json
import pickle
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Optional

import numpy
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._functions import Function, name_of
from ._message import Array
from ._model import Model, numbers
from ._settings import AnyPath, Run

# In the order in which load() prefers them.
COMMANDS = ("run", "compare", "summarize", "fisher", "snr", "plot", "profile", "fisher_grid", "calibrate", "scan",
            "spectrum", "sensitivity", "simulate")
PICTURES = ("corner", "snr_grid", "snr", "newton_raphson")
TABLES = ("snr_grid", "injections", "data", "omega")


class Result:
    """What one command left in a folder. A notebook shows its main picture."""

    _functions: Mapping[str, Function] = {}

    def __init__(self, folder: AnyPath, command: str, functions: Optional[Mapping[str, Function]] = None) -> None:
        self.folder = Path(folder).absolute()
        commands = manifest(self.folder)
        if command == "merge":
            # It leaves what the whole campaign would have.
            command = next(name for name in ("calibrate", "scan", "fisher_grid") if name in commands)
        self.command = command
        self._files: list[str] = commands[self.command]["files"]
        self._settings: dict[str, str] = commands[self.command]["settings"]
        self._functions = functions or {}
        source = self._find("json", "summary", "snr", "compare", "calibration", self.command)
        #: The command's JSON file; empty for one that has none, such as plot.
        self.summary: dict[str, Any] = json.loads(source.read_text("utf-8")) if source else {}

    def _find(self, ending: str, *stems: str) -> Optional[Path]:
        """Where two commands share a folder, a file's name holds that of its command."""
        names = (name for stem in stems for name in (f"{stem}.{ending}", f"{stem}.{self.command}.{ending}"))
        return next((self.folder / name for name in names if name in self._files), None)

    @property
    def report(self) -> Optional[Path]:
        """The path of report.html, if the command writes one."""
        return self._find("html", "report")

    def table(self, name: Optional[str] = None) -> dict[str, NDArray[Any]]:
        """The columns of one of the command's CSV files, by default its main one. An empty number is NaN.

        :param name: the file's name without .csv, such as "omega"
        """
        path = self._find("csv", name.removesuffix(".csv")) if name else self._find("csv", *TABLES, self.command)
        if path is None:
            known = ", ".join(file.removesuffix(".csv") for file in self._files if file.endswith(".csv"))
            raise InputError(f"'{self.command}' wrote no {f'table {name!r}' if name else 'main table'}"
                             + (f"; choose from {known}" if known else ""))
        with path.open(encoding="utf-8", newline="") as lines:
            rows = csv.reader(line for line in lines if not line.startswith("#"))
            return {column[0]: typed(column[1:]) for column in zip(*rows)}

    def _require_chains(self) -> None:
        if self.command != "run":
            raise InputError(f"'{self.command}' makes no samples; 'run' does")

    @cached_property
    def _chains(self) -> tuple[list[str], Array]:
        """The names in chain.paramnames, and the rows of all the chains, which have two columns before those."""
        self._require_chains()
        lines = (self.folder / "chain.paramnames").read_text("utf-8").splitlines()
        chains = range(1, self.summary["sampler"]["ensembles"] + 1)
        rows = numpy.concatenate([numpy.loadtxt(self.folder / f"chain_{k}.txt", ndmin=2) for k in chains])
        return [line.split()[0].rstrip("*") for line in lines], rows

    @cached_property
    def samples(self) -> dict[str, Array]:
        """The equally weighted samples of each parameter and derived quantity, by name."""
        names, rows = self._chains
        kept = names[:-1] if "best_fit" in self.summary else names
        return {name: rows[:, 2 + index] for index, name in enumerate(kept)}

    @property
    def log_likelihood(self) -> Array:
        """ln of the density of the data at each of the samples, with no prior."""
        rows = self._chains[1]
        if "best_fit" not in self.summary:
            raise InputError(f"{self.folder} is from a release that stored no ln L; run it again")
        return rows[:, -1]

    @property
    def best_fit(self) -> dict[str, float]:
        """The free parameters at the highest likelihood that the prior allows, by name."""
        best = self.summary.get("best_fit") or (self.summary.get("fisher") or {}).get("best_fit") or {}
        found = best["parameters"] if isinstance(best.get("parameters"), dict) else best
        if not found:
            raise InputError(f"this result of '{self.command}' has no best fit")
        return dict(found)

    @cached_property
    def model(self) -> Model:
        """The Model that was fitted, with the same data. It is read from the folder's run.yaml."""
        file = self._find("yaml", "run")
        if file is None:
            raise InputError(f"'{self.command}' reads no run file, and so has no model")
        model = Model.__new__(Model)
        if not self._functions and "function" in self._settings.values():
            raise InputError(f"{self.folder} is of a Python function; pass that again, as in relicmc.load(folder, "
                             "functions=[my_spectrum]). Without it, table('omega') has the band of the plot")
        model._open(Run(str(file), [], str(self.folder), self._functions))
        now = model._description["identity"]
        for key, then in self._settings.items():
            if now.get(key, then) != then and not key.startswith("sampler."):
                raise InputError(f"{file}: {key} has changed since the run, from {then} to {now[key]}")
        return model

    def omega_band(self, f: ArrayLike, levels: ArrayLike = (0.05, 0.5, 0.95), component: str = "background",
                   draws: Optional[int] = None) -> Array:
        """The posterior's quantiles of Ω at frequencies in Hz, with the shape (levels, frequencies).

        :param levels: each from 0 to 1
        :param component: "background" for all but the foregrounds, "total", or one component, such as "galactic"
        :param draws: the most samples at which the spectrum is computed; by default 4,000, or 250 if it was emulated
        """
        if draws is None:
            emulated = any(".emulate" in key and value != "false" for key, value in self._settings.items())
            draws = 250 if emulated else 4000
        fractions, hz = numbers(levels, "the levels"), numbers(f, "the frequencies")
        if not ((fractions >= 0) & (fractions <= 1)).all() or draws < 1:
            raise InputError("each level is a fraction from 0 to 1, such as 0.95, and draws is at least 1")
        count = len(self._chains[1])
        # Even strides could meet the same few walkers at every step.
        rows = numpy.random.default_rng(0).choice(count, min(count, draws), replace=False)
        theta = {name: self.samples[name][rows] for name in self.model.names}
        bands: Array = numpy.quantile(self.model.omega(hz, theta, component), fractions, axis=0)
        return bands

    def to_getdist(self) -> Any:
        """The chains as GetDist's MCSamples, with their labels and ranges. It needs that package."""
        import getdist

        self._require_chains()
        return getdist.loadMCSamples(str(self.folder / "chain"), no_cache=True, settings={"ignore_rows": 0})

    def to_arviz(self) -> Any:
        """The samples for ArviZ, with each walker as a chain, and lp and ln L as statistics. It needs that package."""
        import arviz

        def by_walker(column: Array) -> Array:
            ensembles, walkers = self.summary["sampler"]["ensembles"], self.summary["sampler"]["walkers"]
            return column.reshape(ensembles, -1, walkers).swapaxes(1, 2).reshape(ensembles * walkers, -1)

        statistics = {"lp": by_walker(-self._chains[1][:, 1])}
        if "best_fit" in self.summary:
            # ArviZ keeps the plain name for ln L datum by datum.
            statistics["total_log_likelihood"] = by_walker(self.log_likelihood)
        groups = {"posterior": {name: by_walker(column) for name, column in self.samples.items()},
                  "sample_stats": statistics}
        with warnings.catch_warnings():
            # It takes more chains than draws for a slip.
            warnings.filterwarnings("ignore", "More chains|Found chain dimension")
            return arviz.from_dict(**groups) if arviz.__version__.startswith("0.") else arviz.from_dict(groups)

    def __getstate__(self) -> dict[str, Any]:
        """A pool's worker can return a result whose functions cannot be pickled: they are then left behind."""
        state = {name: value for name, value in self.__dict__.items() if name != "model"}
        try:
            pickle.dumps(self._functions)
        except (pickle.PicklingError, AttributeError, TypeError):
            del state["_functions"]
        return state

    def _repr_png_(self) -> Optional[bytes]:
        picture = self._find("png", *PICTURES, self.command, "calibration")
        return picture.read_bytes() if picture else None

    def __repr__(self) -> str:
        doubt = "" if self.summary.get("converged", True) else ", NOT CONVERGED"
        return f"<relicmc {self.command} in {self.folder}{doubt}>"


def typed(cells: Sequence[str]) -> NDArray[Any]:
    """A column as numbers or booleans if it holds only those, and otherwise as text."""
    if set(cells) <= {"true", "false"}:
        return numpy.array([cell == "true" for cell in cells])
    try:
        return numpy.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return numpy.array(cells)


def manifest(folder: Path) -> dict[str, Any]:
    """The settings and the files of each command that wrote to a folder."""
    try:
        commands: dict[str, Any] = json.loads((folder / "manifest.json").read_text("utf-8"))["commands"]
    except (OSError, ValueError, KeyError) as fault:
        raise InputError(f"{folder} is not a folder that relicmc wrote: {fault}") from None
    return commands


def load(folder: AnyPath, functions: Sequence[Callable[..., Any]] = ()) -> Result:
    """The results in a folder: those of its run, if it holds several commands'.

    :param functions: those that the run was given, which `model`, `omega_band` and `merge` need again
    """
    commands = manifest(Path(folder))
    named = {name_of(function): Function(function, name_of(function), False) for function in functions}
    for command in COMMANDS:
        if any(not name.endswith(".bin") for name in commands.get(command, {}).get("files", ())):
            return Result(folder, command, named)
    raise InputError(f"{folder} holds no finished results of {', '.join(COMMANDS)}")

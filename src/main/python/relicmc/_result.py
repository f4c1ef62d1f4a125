"""Reads an output folder."""

import json
import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional, Union

from ._java import InputError

if TYPE_CHECKING:
    import numpy

Place = Union[str, "os.PathLike[str]"]
# In the order in which load() prefers them.
COMMANDS = ("run", "compare", "summarize", "fisher", "snr", "plot")
PICTURES = ("corner", "snr_grid", "snr", "newton_raphson")


class Result:
    """What one command left in a folder. A notebook shows its main picture."""

    def __init__(self, folder: Place, command: str) -> None:
        self.folder = Path(folder).absolute()
        self.command = command
        self._files: list[str] = manifest(self.folder)[command]["files"]
        source = self._find("json", "summary", "snr", "compare")
        #: The command's JSON file; empty for plot, which has none.
        self.summary: dict[str, Any] = json.loads(source.read_text("utf-8")) if source else {}

    def _find(self, ending: str, *stems: str) -> Optional[Path]:
        """Where two commands share a folder, a file's name holds that of its command."""
        names = (name for stem in stems for name in (f"{stem}.{ending}", f"{stem}.{self.command}.{ending}"))
        return next((self.folder / name for name in names if name in self._files), None)

    @property
    def report(self) -> Optional[Path]:
        """The path of report.html, if the command writes one."""
        return self._find("html", "report")

    def _require_chains(self) -> None:
        if self.command != "run":
            raise InputError(f"'{self.command}' makes no samples; 'run' does")

    @cached_property
    def samples(self) -> "dict[str, numpy.ndarray[Any, Any]]":
        """The equally weighted samples of each parameter and derived quantity, by name."""
        import numpy  # Here, so that the command does not wait for it.

        self._require_chains()
        lines = (self.folder / "chain.paramnames").read_text("utf-8").splitlines()
        chains = range(1, self.summary["sampler"]["ensembles"] + 1)
        rows = numpy.concatenate([numpy.loadtxt(self.folder / f"chain_{k}.txt", ndmin=2) for k in chains])
        return {line.split()[0].rstrip("*"): rows[:, 2 + place] for place, line in enumerate(lines)}

    def to_getdist(self) -> Any:
        """The chains as GetDist's MCSamples, with their labels and ranges. It needs that package."""
        import getdist

        self._require_chains()
        return getdist.loadMCSamples(str(self.folder / "chain"), no_cache=True, settings={"ignore_rows": 0})

    def _repr_png_(self) -> Optional[bytes]:
        picture = self._find("png", *PICTURES)
        return picture.read_bytes() if picture else None

    def __repr__(self) -> str:
        doubt = "" if self.summary.get("converged", True) else ", NOT CONVERGED"
        return f"<relicmc {self.command} in {self.folder}{doubt}>"


def manifest(folder: Path) -> dict[str, Any]:
    try:
        commands: dict[str, Any] = json.loads((folder / "manifest.json").read_text("utf-8"))["commands"]
    except (OSError, ValueError, KeyError) as fault:
        raise InputError(f"{folder} is not a folder that relicmc wrote: {fault}") from None
    return commands


def load(folder: Place) -> Result:
    """The results in a folder: those of its run, if it holds several commands'."""
    commands = manifest(Path(folder))
    for command in COMMANDS:
        if any(not name.endswith(".bin") for name in commands.get(command, {}).get("files", ())):
            return Result(folder, command)
    raise InputError(f"{folder} holds no finished results of {', '.join(COMMANDS)}")

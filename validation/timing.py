"""What the benchmarks share: timing a command, and writing one section of benchmark.md.

The environment's RELICMC names another launcher than this checkout's, and RELICMC_BENCHMARK another file to write.
"""

import argparse
import functools
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LAUNCHER = Path(os.environ.get("RELICMC", ROOT / "relicmc"))
RUNS = ROOT / "runs"
MAIN = RUNS / "lisa-segmented.yaml"
HARD = ROOT / "validation" / "hard"
REPORT = Path(os.environ.get("RELICMC_BENCHMARK", ROOT / "validation" / "benchmark.md"))
CORES = len(os.sched_getaffinity(0))

Command = Sequence[str | Path]


@dataclass
class Timing:
    """One whole command, with its summary.json and provenance.json if it writes them."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    summary: Any = None
    provenance: Any = None


def arguments(description: str | None, sections: Sequence[str], repeats: bool = True) -> argparse.ArgumentParser:
    """The parser of a script whose sections can be run by name."""
    def section(name: str) -> str:
        if name not in sections:
            raise argparse.ArgumentTypeError(f"choose from {', '.join(sections)}")
        return name

    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", type=section, default=sections,
                        help=f"any of {', '.join(sections)}; all by default")
    if repeats:
        parser.add_argument("--repeats", type=int, help="how often each job is timed, in place of its usual number")
    return parser


def settings(*pairs: str) -> list[str]:
    return [word for pair in pairs for word in ("--set", pair)]


def timed(command: Command, out: Path | None = None, java_options: str = "") -> Timing:
    """Runs a command into an empty folder, which is kept only if it is named."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = out or Path(scratch) / "out"
        shutil.rmtree(folder, ignore_errors=True)
        errors = Path(scratch) / "errors"
        with errors.open("w") as stream:
            start = time.perf_counter()
            child = subprocess.Popen([*command, "--out", folder, "--quiet"], stderr=stream,
                                     env={**os.environ, "RELICMC_OPTS": java_options})
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"failed: {' '.join(map(str, command))}\n{errors.read_text()[-2000:]}")
        files = [folder / "summary.json", folder / "provenance.json"]
        return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024,
                      *(json.loads(file.read_text()) if file.exists() else None for file in files))


def median(timings: Sequence[Timing]) -> Timing:
    return sorted(timings, key=lambda timing: timing.seconds)[len(timings) // 2]


@dataclass
class Pairs:
    """Two commands that took turns, so that a change in the machine's speed fell on both."""

    first: Timing
    second: Timing
    ratios: list[float]

    @staticmethod
    def of(first: Command, second: Command, repeats: int) -> "Pairs":
        return Pairs.of_timings([(timed(first), timed(second)) for _ in range(repeats)])

    @staticmethod
    def of_timings(pairs: Sequence[tuple[Timing, Timing]]) -> "Pairs":
        return Pairs(median([one for one, _ in pairs]), median([other for _, other in pairs]),
                     [one.seconds / other.seconds for one, other in pairs])

    @property
    def ratio(self) -> float:
        return statistics.median(self.ratios)

    def cells(self) -> str:
        """The median times, and the median of the first over the second with its range."""
        spread = f" ({min(self.ratios):.2f} to {max(self.ratios):.2f})" if len(self.ratios) > 1 else ""
        return f"{self.first.seconds:.2f} | {self.second.seconds:.2f} | {self.ratio:.2f}{spread}"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def table(header: str, rows: Sequence[str]) -> str:
    return "\n".join([f"| {header} |", "|" + "---|" * (header.count("|") + 1), *(f"| {row} |" for row in rows)]) + "\n"


@functools.cache
def machine() -> str:
    """The processor with its widest vector instructions, and the Java."""
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    flags = fields.get("flags", fields.get("Features", "")).split()
    known = {"avx512f": "AVX-512", "avx2": "AVX2", "sve": "SVE", "asimd": "Neon", "sse2": "SSE2"}
    vectors = next((name for flag, name in known.items() if flag in flags), "unknown vector instructions")
    model = f" (family {fields['cpu family']}, model {fields['model']})" if "cpu family" in fields else ""
    java = timed([LAUNCHER, "fisher", MAIN, "--no-plots"]).provenance["java"]
    return (f"{CORES} core{'s' * (CORES > 1)} of {fields.get('model name', 'an unnamed processor')}{model}"
            f" with {vectors}, and Java {re.split('[-+]', java)[0]}")


def publish(title: str, *parts: str, timings: bool = True) -> None:
    """Replaces the section of that title, or adds it. One that holds timings names the machine."""
    source = f"By `validation/{Path(sys.argv[0]).name}`{f', on {machine()}' if timings else ''}.\n"
    section = "\n".join([f"## {title}\n", source, *parts])
    sections = re.split(r"\n(?=## )", REPORT.read_text())
    titles = [text.splitlines()[0] for text in sections]
    index = titles.index(f"## {title}") if f"## {title}" in titles else len(sections)
    REPORT.write_text("\n".join([*sections[:index], section, *sections[index + 1:]]))
    print(section, flush=True)

"""What the benchmarks share: timing a command, and writing one section of benchmark.md."""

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
LAUNCHER = ROOT / "relicmc"
MAIN = ROOT / "runs" / "lisa-segmented.yaml"
HARD = ROOT / "validation" / "hard"
REPORT = ROOT / "validation" / "benchmark.md"
CORES = len(os.sched_getaffinity(0))

Command = Sequence[str | Path]


@dataclass
class Timing:
    """One whole command. Only `run` leaves a summary and a provenance with its sampling time."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    summary: Any = None
    provenance: Any = None


def settings(*pairs: str) -> list[str]:
    return [word for pair in pairs for word in ("--set", pair)]


def timed(command: Command, out: Path | None = None, java_options: str = "") -> Timing:
    """Runs a command into an empty folder, which is kept only if it is named."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = out or Path(scratch) / "out"
        shutil.rmtree(folder, ignore_errors=True)
        start = time.perf_counter()
        child = subprocess.Popen([*command, "--out", folder, "--quiet"], stderr=subprocess.DEVNULL,
                                 env={**os.environ, "RELICMC_OPTS": java_options})
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"failed: {' '.join(map(str, command))}")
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


def publish(title: str, *parts: str) -> None:
    """Replaces the section of that title, or adds it."""
    source = f"By `validation/{Path(sys.argv[0]).name}`, on {machine()}.\n"
    section = "\n".join([f"## {title}\n", source, *parts])
    sections = re.split(r"\n(?=## )", REPORT.read_text())
    titles = [own.splitlines()[0] for own in sections]
    place = titles.index(f"## {title}") if f"## {title}" in titles else len(sections)
    REPORT.write_text("\n".join([*sections[:place], section, *sections[place + 1:]]))
    print(section)

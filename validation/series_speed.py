#!/usr/bin/env python3
"""Times the reduction of four years of three channels at 5 s, in a heap of 256 MB, against SciPy's welch.

Needs SciPy, and 1 GB in the temporary folder. Both sides are whole commands, and take turns.
"""

import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from timing import LAUNCHER, RUNS, Command, median, publish, table, timed

WELCH = """
import os, sys, numpy, scipy.signal
os.mkdir(sys.argv[3])
series = numpy.load(sys.argv[1], mmap_mode="r")
for channel in "AET":
    scipy.signal.welch(series[channel], 0.2, nperseg=2**17)
"""


def reduction(folder: Path) -> Command:
    """Draws a series, and gives the command that reduces it."""
    keys = ["duration=4 yr", "sample_interval=5", "band=[0.1 mHz, 0.1 Hz]"]
    subprocess.run([LAUNCHER, "simulate", RUNS / "lisa-series.yaml", "--series", "--quiet",
                    "--out", folder, *(f"--set=data.{key}" for key in keys)], check=True)
    return [LAUNCHER, "simulate", folder / "series.yaml", "--no-plots"]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        jobs: dict[str, Command] = {
            "relicmc": reduction(folder),
            f"SciPy {version('scipy')}'s `welch`": [sys.executable, "-c", WELCH, folder / "series.npy"]}
        turns = [[timed(job, java_options="-Xmx256m") for job in jobs.values()] for _ in range(7)]
    publish("Reducing a time series", table(
        "Four years of three channels at 5 s | Seconds | CPU seconds",
        [f"{name} | {one.seconds:.1f} | {one.cpu_seconds:.1f}" for name, one in zip(jobs, map(median, zip(*turns)))]))


if __name__ == "__main__":
    main()

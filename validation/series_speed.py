#!/usr/bin/python3
"""Times the reduction of four years of three channels at 5 s, in a heap of 256 MB, against SciPy's welch.

Needs Debian's python3-scipy, and 1 GB in the temporary folder. Both sides are whole commands, and take turns.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from against_release import ROOT, Command, compare

WELCH = """
import os, sys, numpy, scipy.signal
os.mkdir(sys.argv[3])
series = numpy.load(sys.argv[1], mmap_mode="r")
for channel in "AET":
    scipy.signal.welch(series[channel], 0.2, nperseg=2**17)
"""


def reduction(folder: Path, years: int) -> Command:
    """Draws a series, and gives the command that reduces it."""
    keys = [f"duration={years} yr", "sample_interval=5", "band=[0.1 mHz, 0.1 Hz]"]
    subprocess.run([ROOT / "relicmc", "simulate", ROOT / "runs" / "lisa-series.yaml", "--series", "--quiet",
                    "--out", folder, *(f"--set=data.{key}" for key in keys)], check=True)
    return [ROOT / "relicmc", "simulate", folder / "series.yaml", "--no-plots"]


def main() -> None:
    os.environ["RELICMC_OPTS"] = "-Xmx256m"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        four, one = reduction(folder / "four", 4), reduction(folder / "one", 1)
        print("| Job | Seconds | CPU seconds |\n|---|---|---|")
        compare("Four years over SciPy", four, [sys.executable, "-c", WELCH, folder / "four" / "series.npy"], 7,
                folder / "out")
        compare("Four years over one", four, one, 3, folder / "out")


if __name__ == "__main__":
    main()

#!/usr/bin/python3
"""Times this checkout against another release's jar, and two other runs against the main example.

Usage: against_release.py OLD.jar [MAIN.yaml CAMPAIGN.yaml HARD.yaml]

The two take turns, so that a change in the machine's load falls on both. Each time is a median.
"""

import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAIN = ROOT / "runs" / "lisa-segmented.yaml"
HARD = ROOT / "validation" / "hard" / "phase-transition.yaml"
NETWORK = ROOT / "validation" / "ten-sites.yaml"


def timed(jar: Path, arguments: list[str], out: Path) -> tuple[float, float]:
    """Seconds on the clock, and of CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    subprocess.run(
        [str(ROOT / "src/dist/bin/relicmc"), *arguments, "--out", str(out), "--quiet"],
        env={**os.environ, "RELICMC_JAR": str(jar)}, check=True, stderr=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    shutil.rmtree(out)
    return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(name: str, first: tuple[Path, list[str]], second: tuple[Path, list[str]], repeats: int, out: Path) -> None:
    pairs = [(timed(*first, out), timed(*second, out)) for _ in range(repeats)]
    cells = []
    for kind in (0, 1):
        one, other = (statistics.median(pair[side][kind] for pair in pairs) for side in (0, 1))
        cells.append(f"{one:.2f} / {other:.2f} = {one / other:.2f}")
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    if len(sys.argv) not in (2, 5):
        sys.exit(__doc__)
    usual, campaign, hard = sys.argv[2:] or [str(MAIN), str(MAIN), str(HARD)]
    subprocess.run([str(ROOT / "relicmc"), "--version"], check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out"
        # Each copy gets a class archive of its own, which its first run makes.
        new = Path(shutil.copy(ROOT / "target/launcher/relicmc.jar", Path(folder) / "new.jar"))
        old = Path(shutil.copy(sys.argv[1], Path(folder) / "old.jar"))
        for jar in (new, old):
            timed(jar, ["fisher", usual], out)
        print("| Job | Seconds | CPU seconds |\n|---|---|---|")
        for name, arguments, repeats in (
                ("The main example", ["run", usual], 7),
                ("200 injections", ["calibrate", campaign, "--injections", "200"], 3)):
            compare(name + ", over the other release", (new, arguments), (old, arguments), repeats, out)
        compare("The hard run over the main example", (new, ["run", hard]), (new, ["run", usual]), 3, out)
        compare("Ten sites over the main example", (new, ["run", str(NETWORK)]), (new, ["run", usual]), 5, out)


if __name__ == "__main__":
    main()

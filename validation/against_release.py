#!/usr/bin/python3
"""Times this checkout against another release, and other runs against the main example.

Usage: against_release.py OLD_LAUNCHER [MAIN.yaml CAMPAIGN.yaml HARD.yaml]

The two sides take turns, so that a change in the machine's load falls on both. Each time is a median.
The rows with pulsars need the data that their run files name.
"""

import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RUNS = ROOT / "runs"
MAIN = RUNS / "lisa-segmented.yaml"
HARD = ROOT / "validation" / "hard" / "phase-transition.yaml"
NETWORK = ROOT / "validation" / "ten-sites.yaml"
RESTATED = ("signal.0={model: formula, omega: 'omega_break * x^alpha_low * ((1 + x^(1/smoothness))/2)"
            "^((alpha_high - alpha_low)*smoothness)', let: {x: f/break_frequency}}")

Command = list[str | Path]


def timed(command: Command, out: Path) -> tuple[float, float]:
    """Seconds on the clock, and of CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    subprocess.run([*command, "--out", out, "--quiet"], check=True, stderr=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    shutil.rmtree(out)
    return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(name: str, first: Command, second: Command, repeats: int, out: Path) -> None:
    pairs = [(timed(first, out), timed(second, out)) for _ in range(repeats)]
    cells = []
    for kind in (0, 1):
        one, other = (statistics.median(pair[side][kind] for pair in pairs) for side in (0, 1))
        cells.append(f"{one:.2f} / {other:.2f} = {one / other:.2f}")
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    if len(sys.argv) not in (2, 5):
        sys.exit(__doc__)
    new, old = ROOT / "relicmc", Path(sys.argv[1]).resolve()
    usual, campaign, hard = sys.argv[2:] or [str(MAIN), str(MAIN), str(HARD)]
    example: Command = [new, "run", usual]
    injections = ["calibrate", campaign, "--injections", "200"]
    rows: list[tuple[str, Command, Command, int]] = [
        ("The main example, over the other release", example, [old, "run", usual], 9),
        ("200 injections, over the other release", [new, *injections], [old, *injections], 3),
        ("The hard run over the main example", [new, "run", hard], example, 3),
        ("The hard run as a formula, over the built-in model",
         [new, "run", hard, "--set", RESTATED], [new, "run", hard], 3),
        ("Ten sites over the main example", [new, "run", NETWORK], example, 5)]
    if (RUNS / "data" / "nanograv15").exists():
        rows.append(("A pulsar refit over the main example",
                     [new, "run", RUNS / "nanograv-power-law.yaml"], example, 5))
        rows.append(("Pulsars and ground over the main example",
                     [new, "run", RUNS / "nanograv-and-ground.yaml"], example, 3))
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out"
        # A first start builds, and makes the class archive.
        for launcher in (new, old):
            timed([launcher, "fisher", usual], out)
        print("| Job | Seconds | CPU seconds |\n|---|---|---|")
        for row in rows:
            compare(*row, out)


if __name__ == "__main__":
    main()

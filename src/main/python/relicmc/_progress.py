"""The line of progress in a terminal or a notebook."""

import sys
import time
from collections import Counter
from typing import Optional, TextIO

#: That of Java's bar.
WIDTH = 78
SILENCE_SECONDS = 1.0


class Progress:
    """Draws Java's bar. While a slow function keeps that still, it counts the function's calls instead."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._calls: Counter[str] = Counter()
        self._drawn = time.monotonic()
        self._blank = True

    @staticmethod
    def if_visible() -> Optional["Progress"]:
        """One that draws in a notebook's cell or on a terminal, if there is either."""
        if type(sys.stdout).__module__.startswith("ipykernel"):
            return Progress(sys.stdout)
        return Progress(sys.stderr) if getattr(sys.stderr, "isatty", bool)() else None

    def draw(self, text: str) -> None:
        """Writes text that starts with a carriage return."""
        self._drawn, self._blank = time.monotonic(), text.isspace()
        print(text, end="", file=self._stream, flush=True)

    def count(self, function: str, points: int) -> None:
        """Notes that a function is being evaluated at some more points."""
        self._calls[function] += points
        if time.monotonic() - self._drawn > SILENCE_SECONDS:
            self.draw("\r" + f"{function}: {self._calls[function]:,} points".ljust(WIDTH)[:WIDTH])

    def clear(self) -> None:
        """Wipes the line."""
        if not self._blank:
            self.draw("\r" + " " * WIDTH + "\r")

"""The relicmc command."""

import os
import subprocess
import sys

from ._java import launch


def main() -> None:
    """Runs the Java program with this process's arguments."""
    words, environment = launch()
    if os.name == "nt":
        sys.exit(subprocess.call([*words, *sys.argv[1:]]))
    os.execvpe(words[0], [*words, *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()

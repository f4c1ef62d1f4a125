"""The relicmc command."""

import os
import subprocess
import sys

from ._java import ENVIRONMENT, command


def main() -> None:
    words = [*command(), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(words))
    os.execvpe(words[0], words, {**os.environ, **ENVIRONMENT})


if __name__ == "__main__":
    main()

"""The exceptions and warnings, and how what Java says becomes one."""

import os
import re
import sys
import warnings
from pathlib import Path

BAD_INPUT = 2
NOT_CONVERGED = 3


class RelicmcError(RuntimeError):
    """A command failed."""


class InputError(RelicmcError, ValueError):
    """A command refused its input."""


class RelicmcWarning(UserWarning):
    """Something bears on the results."""


class NotConvergedWarning(RelicmcWarning):
    """The chains have not converged, so their numbers are not to be quoted."""


def failure(code: int, said: str) -> RelicmcError:
    """The exception for an exit code, with the cause from what Java wrote to standard error."""
    # A dict is set in the package's empty run file, which the user has never seen.
    said = re.sub(re.escape(str(Path(__file__).resolve().with_name("settings.yaml"))) + "(:1)?", "settings", said)
    lines = (line.removeprefix("error: ") for line in said.splitlines() if not line.startswith("warning: "))
    return (InputError if code == BAD_INPUT else RelicmcError)("\n".join(lines) or f"Java ended with the code {code}")


def warn(text: str, category: type[RelicmcWarning] = RelicmcWarning) -> None:
    """Gives a warning at the user's line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)

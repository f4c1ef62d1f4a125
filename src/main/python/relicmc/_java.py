"""Starts Java, and turns what it says into exceptions and warnings."""

import os
import shlex
import subprocess
import warnings
from collections.abc import Sequence
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
LAUNCHER, JAR = PACKAGE / "lib/relicmc.sh", PACKAGE / "lib/relicmc.jar"
if not JAR.exists() and PACKAGE.match("src/main/python/relicmc"):
    # An editable install, which runs from its checkout.
    LAUNCHER, JAR = PACKAGE.parents[3] / "relicmc", PACKAGE.parents[3] / "target/relicmc.jar"
ENVIRONMENT = {"RELICMC_JAR": str(JAR)}
BAD_INPUT = 2
NOT_CONVERGED = 3
PATIENCE_SECONDS = 20
# From here to the user's own line, past a command and its helper.
CALLER = 4


class RelicmcError(RuntimeError):
    """A command failed."""


class InputError(RelicmcError, ValueError):
    """A command refused its input."""


class RelicmcWarning(UserWarning):
    """Something bears on the results."""


class NotConvergedWarning(RelicmcWarning):
    """The chains have not converged, so their numbers are not to be quoted."""


def command() -> list[str]:
    if os.name != "nt":
        return ["/bin/sh", str(LAUNCHER)]
    java = Path(os.environ["JAVA_HOME"], "bin", "java") if "JAVA_HOME" in os.environ else "java"
    return [str(java), *shlex.split(os.environ.get("RELICMC_OPTS", "")), "-jar", str(JAR)]


def call(arguments: Sequence[str]) -> None:
    """Runs one command to its end. An interrupt stops it, after a run has saved its checkpoint."""
    try:
        process = subprocess.Popen(
            [*command(), *arguments], env={**os.environ, **ENVIRONMENT}, stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
    except FileNotFoundError:
        raise RelicmcError("relicmc needs Java 17 or later") from None
    with process:
        try:
            said = process.communicate()[1].splitlines()
        except BaseException:
            stop(process)
            raise
    found = [line.removeprefix("warning: ") for line in said if line.startswith("warning: ")]
    if process.returncode not in (0, NOT_CONVERGED):
        cause = "\n".join(line.removeprefix("error: ") for line in said if not line.startswith("warning: "))
        raise (InputError if process.returncode == BAD_INPUT else RelicmcError)(
            cause or f"Java ended with the code {process.returncode}")
    if process.returncode == NOT_CONVERGED:
        warnings.warn("the chains have not converged, so do not quote them; summary['not_converged'] says why",
                      NotConvergedWarning, stacklevel=CALLER)
    for warning in found:
        warnings.warn(warning, RelicmcWarning, stacklevel=CALLER)


def stop(process: "subprocess.Popen[str]") -> None:
    process.terminate()
    try:
        process.wait(PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()

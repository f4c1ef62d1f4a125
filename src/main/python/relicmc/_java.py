"""Where the Java program is, and how it is started."""

import os
import shlex
from pathlib import Path
from typing import Optional

PACKAGE = Path(__file__).resolve().parent
LAUNCHER, JAR = PACKAGE / "lib/relicmc.sh", PACKAGE / "lib/relicmc.jar"
if not JAR.exists() and PACKAGE.match("src/main/python/relicmc"):
    # An editable install, which runs from its checkout.
    LAUNCHER, JAR = PACKAGE.parents[3] / "relicmc", PACKAGE.parents[3] / "target/relicmc.jar"
#: The variables of the environment that choose Java and its options.
VARIABLES = ("RELICMC_OPTS", "JAVA_HOME", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")


def launch(main_class: Optional[str] = None) -> tuple[list[str], dict[str, str]]:
    """The command line and the environment that start the program, or another of its classes."""
    environment = {**os.environ, "RELICMC_JAR": str(JAR), "RELICMC_CLASS": main_class or ""}
    if os.name != "nt":
        return ["/bin/sh", str(LAUNCHER)], environment
    java = Path(os.environ["JAVA_HOME"], "bin", "java") if "JAVA_HOME" in os.environ else "java"
    entry = ["-cp", str(JAR), main_class] if main_class else ["-jar", str(JAR)]
    return [str(java), *shlex.split(os.environ.get("RELICMC_OPTS", "")), *entry], environment

"""Builds the Python package around the jar, which takes Maven and JDK 17."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent


class BuildWithJar(build_py):
    def run(self) -> None:
        super().run()
        if getattr(self, "editable_mode", False):
            # The package will use the checkout's launcher, which builds the jar whenever it is out of date.
            subprocess.run(["sh", ROOT / "relicmc", "--version"], check=True)
            return
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("error: building relicmc needs Maven (mvn) and JDK 17; a wheel needs neither")
        subprocess.run([maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "package"], cwd=ROOT, check=True)
        library = Path(self.build_lib, "relicmc", "lib")
        library.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / "target/relicmc.jar", library / "relicmc.jar")
        shutil.copyfile(ROOT / "src/dist/bin/relicmc", library / "relicmc.sh")
        shutil.copyfile(ROOT / "THIRD-PARTY.md", library / "THIRD-PARTY.md")
        # The launcher fills these. They are installed empty so that pip knows them, and removes them.
        for name in "relicmc.jsa", "relicmc.jsa-version":
            (library / name).write_bytes(b"")


setup(version=ElementTree.parse(ROOT / "pom.xml").findtext("{*}version"), cmdclass={"build_py": BuildWithJar})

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
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("error: building relicmc needs Maven (mvn) and JDK 17; a wheel needs neither")
        subprocess.run([maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "package"], cwd=ROOT, check=True)
        library = Path(self.build_lib, "relicmc", "lib")
        library.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / "target/relicmc.jar", library / "relicmc.jar")
        shutil.copyfile(ROOT / "src/dist/bin/relicmc", library / "relicmc.sh")
        shutil.copyfile(ROOT / "THIRD-PARTY.md", library / "THIRD-PARTY.md")
        (library / "settings.yaml").write_text("{}\n")


setup(version=ElementTree.parse(ROOT / "pom.xml").findtext("{*}version"), cmdclass={"build_py": BuildWithJar})

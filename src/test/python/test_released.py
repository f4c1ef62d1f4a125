"""What the package offered at commit e2f6d4b is still there. Run as a script, this lists what it offers."""

import inspect
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import relicmc

STORED = Path(__file__).resolve().parents[1] / "resources/release-e2f6d4b"


def arguments(name: str, function: Any) -> Iterator[str]:
    """Each argument as a caller depends on it: its name, its default and, if it has one, its position."""
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        bare = argument.replace(annotation=argument.empty)
        positional = argument.kind is argument.POSITIONAL_OR_KEYWORD
        yield f"{name} takes {bare}" + (f" at {position}" if positional else "")


def required(function: Any) -> int:
    return sum(argument.default is argument.empty and argument.kind not in (argument.VAR_POSITIONAL,
                                                                            argument.VAR_KEYWORD)
               for argument in inspect.signature(function).parameters.values())


def facts() -> Iterator[str]:
    """The exported functions with their arguments, and the classes with their bases and members."""
    for name in relicmc.__all__:
        exported = getattr(relicmc, name)
        if inspect.isclass(exported):
            yield from (f"{name} is a {base.__name__}" for base in exported.__mro__[1:-1])
            if not issubclass(exported, BaseException):
                yield from (f"{name} has {member}" for member in dir(exported) if not member.startswith("_"))
        else:
            yield f"{name} requires {required(exported)}"
            yield from arguments(name, exported)


class ReleasedTest(unittest.TestCase):
    def test_every_function_and_class_is_kept(self):
        released = (STORED / "python.txt").read_text().splitlines()
        self.assertIn("run takes seed=None at 1", released)
        self.assertEqual(set(released) - set(facts()), set())

    def test_its_folder_is_loaded(self):
        result = relicmc.load(STORED / "run")
        self.assertEqual((result.folder, result.report), (STORED / "run", STORED / "run/report.html"))
        self.assertAlmostEqual(result.samples["scaled"].mean(), result.summary["derived"]["scaled"]["mean"], places=8)


if __name__ == "__main__":
    print(*facts(), sep="\n")

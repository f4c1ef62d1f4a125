"""The integral of the tutorial on scalar-induced waves, as the page prints it."""
import contextlib
import io
import re
import unittest
from pathlib import Path
from typing import Any

import numpy as np

PAGE = Path(__file__).resolve().parents[3] / "docs/tutorials/induced-waves.md"


class InducedWavesTest(unittest.TestCase):
    def setUp(self) -> None:
        self.page: dict[str, Any] = {}
        with contextlib.redirect_stdout(io.StringIO()):
            exec(re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S)[0], self.page)

    def test_a_scale_invariant_spectrum_gives_the_known_number(self) -> None:
        self.assertAlmostEqual(self.page["at_horizon"]([1.0], np.ones_like)[0], 0.8222, places=4)

    def test_a_narrow_peak_gives_the_closed_form_of_a_line(self) -> None:
        """That of runs/signals/scalar-induced.yaml, on each side of its resonance. The peak's width adds about 1%."""
        s = np.array([0.6, 1.5])
        c = 2 - 3 * s**2
        resonance = (c * np.log(abs(1 - 4 / (3 * s**2))) - 4)**2 + (3 * s**2 < 4) * (np.pi * c)**2
        line = 3 / 64 * (s * (1 - s**2 / 4) * c)**2 * resonance
        np.testing.assert_allclose(self.page["induced"](2e-3 * s, -2, 2e-3, 0.03), 1.6e-5 * 1e-4 * line, rtol=0.02)

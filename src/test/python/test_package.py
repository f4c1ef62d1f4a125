"""Tests of the installed package. Run them outside the checkout, as .ci/run does."""

import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
import warnings
from pathlib import Path

import numpy as np

import relicmc

RUN = {
    "signal": {"model": "power-law", "reference_frequency": "3 mHz"},
    "prior": {"omega_ref": "LogUniform(1e-13, 1e-9)"},
    "injection": {"omega_ref": 1e-11, "alpha": 0},
    "data": {"estimator": "single", "source": "noise-free", "detector": "lisa", "channels": ["A"],
             "duration": "1 yr", "band": [1e-3, 1e-2], "segment_width": 5e-4},
    "sampler": {"ess": 2000},
    "seed": 1,
}


class PackageTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(" a é")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def test_a_run_gives_its_samples_and_its_picture(self):
        result = relicmc.run(RUN, seed=3)
        samples = result.samples["omega_ref"]
        self.assertEqual(len(samples), result.summary["sampler"]["samples"])
        self.assertAlmostEqual(samples.mean() / result.summary["parameters"]["omega_ref"]["mean"], 1, places=9)
        np.testing.assert_allclose(result.samples["log10_omega_ref"], np.log10(samples))
        self.assertTrue(result.report.is_file())
        self.assertEqual(result._repr_png_(), (result.folder / "corner.png").read_bytes())
        self.assertEqual(relicmc.load(result.folder).summary, result.summary)
        again = relicmc.run(result.folder / "run.yaml", set={"prior.omega_ref": "LogUniform(1e-15, 1e-7)"}, plots=False)
        both = relicmc.compare(result, again, labels=["narrow, old", "wide"], range={"omega_ref": "9e-12:11e-12"})
        factor = both.summary["bayes_factors"][0]
        # Twice the prior's width halves the evidence. 4.5 errors give 1 false alarm in 100,000.
        self.assertAlmostEqual(factor["log_bayes_factor"], -np.log(2), delta=4.5 * factor["log_bayes_factor_error"])
        self.assertEqual(factor["against"], "narrow, old")

    def test_a_loop_takes_numpy_values_and_needs_no_folders(self):
        sigmas = [relicmc.fisher(RUN, set={"data.duration": seconds}, plots=False).summary["fisher"]["sigma"]
                  for seconds in np.array([10**7, 4 * 10**7])]
        self.assertAlmostEqual(sigmas[0]["omega_ref"] / sigmas[1]["omega_ref"], 2, places=6)

    def test_paths_in_a_dict_are_from_the_working_directory(self):
        Path("flat.csv").write_text("frequency,omega\n1e-4,1e-11\n1,1e-11\n")
        table = {**RUN, "signal": {"model": "tabulated", "file": Path("flat.csv"), "quantity": "omega"},
                 "prior": {}, "injection": {"amplitude": 1}}
        found = relicmc.snr(table, solve="amplitude", plots=False, out="own").summary
        self.assertAlmostEqual(found["snr"], relicmc.snr(RUN, plots=False).summary["snr"], places=6)
        self.assertEqual(len(found["detectable_ranges"]), 1)
        with self.assertRaisesRegex(relicmc.InputError, "makes no samples"):
            relicmc.load("own").samples

    def test_bad_input_raises_its_cause_and_leaves_no_folder(self):
        with self.assertRaisesRegex(ValueError, "did you mean 'lisa'"):
            relicmc.run(RUN, set={"data.detector": "lissa"})
        with self.assertRaisesRegex(ValueError, "^settings: the key 'signal' is missing"):
            relicmc.run(RUN, set={"signal": None})
        self.assertEqual(os.listdir("out"), [])
        with self.assertRaisesRegex(relicmc.InputError, "not a folder that relicmc wrote"):
            relicmc.load("out")

    def test_an_unconverged_run_warns_at_the_callers_line(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = relicmc.run(RUN, seed=1, set={"sampler": {"ess": 100000, "max_steps": 200}}, plots=False)
        self.assertIn((relicmc.NotConvergedWarning, __file__), [(one.category, one.filename) for one in caught])
        self.assertIn("NOT CONVERGED", repr(result))

    def test_an_interrupt_of_python_alone_stops_java(self):
        script = f"import relicmc; relicmc.run({RUN!r}, set={{'sampler.ess': 2e7}}, out='long', threads=1)"
        with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True,
                              start_new_session=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)) as python:
            while not Path("long/checkpoint.bin").exists():
                self.assertIsNone(python.poll())
                time.sleep(0.05)
            python.send_signal(signal.SIGINT)
            self.assertIn("KeyboardInterrupt", python.communicate()[1])
        with self.assertRaises(ProcessLookupError):
            os.killpg(python.pid, 0)

    def test_the_command_is_installed(self):
        command = Path(sys.executable).with_name("relicmc")
        self.assertIn("relic.yaml", subprocess.check_output([command, "init"], text=True, stderr=subprocess.STDOUT))
        self.assertEqual(subprocess.run([command, "run", "missing.yaml"], capture_output=True).returncode, 2)

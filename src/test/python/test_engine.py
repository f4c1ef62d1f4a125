"""The life of the Java process, with threads, forks, signals and deaths."""

import io
import multiprocessing
import os
import select
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np
from bump import F, TRUTH, InFolder, bump, log_likelihood, noise_free, settings

import relicmc
from relicmc._engine import engine
from relicmc._message import Kind

POINTS = TRUTH * np.random.default_rng(4).uniform(0.9, 1.1, (60, 3))
FUNCTION = {"model": "function", "omega": bump}


def java():
    return engine().pipes._process


class Terminal(io.StringIO):
    """Sends Ctrl-C to the main thread at the first progress that is drawn."""

    def isatty(self):
        return True

    def write(self, text):
        if "ESS" in text and "ESS" not in self.getvalue():
            threading.Timer(0.05, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
        return super().write(text)


class EngineTest(InFolder):
    def test_threads_share_one_process(self):
        before = java()
        models = [relicmc.Model(settings()), relicmc.Model(settings(FUNCTION))]
        with ThreadPoolExecutor(6) as pool:
            forecasts = [pool.submit(relicmc.fisher, noise_free(FUNCTION), set={"injection.centre": centre},
                                     plots=False) for centre in (40, 50)]
            values = list(pool.map(lambda k: models[k % 2].log_likelihood(POINTS[k]), range(len(POINTS))))
        np.testing.assert_allclose(values, log_likelihood(POINTS), rtol=0, atol=1e-3)
        np.testing.assert_allclose([one.result().best_fit["centre"] for one in forecasts], [40, 50], rtol=1e-5)
        self.assertIs(java(), before)

    def test_pools_start_their_own_and_leave_the_parents(self):
        model, before = relicmc.Model(settings(FUNCTION)), java()
        for method in "fork", "spawn":
            with self.subTest(method), multiprocessing.get_context(method).Pool(1) as pool:
                values = pool.map_async(model.log_likelihood, POINTS, chunksize=10).get(120)
                np.testing.assert_array_equal(values, model.log_likelihood(POINTS))
        self.assertIs(java(), before)

    def test_progress_is_drawn_and_ctrl_c_saves_the_run_and_keeps_the_process(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        before = java()
        with mock.patch("sys.stderr", Terminal()) as terminal, self.assertRaises(KeyboardInterrupt):
            relicmc.run(settings(), seed=1, set={"sampler.ess": 2e7}, out="long", threads=1)
        self.assertRegex(terminal.getvalue(), r"\rESS .*/20000000")
        self.assertTrue(terminal.getvalue().endswith(" \r"))
        self.assertTrue(Path("long/checkpoint.bin").exists())
        self.assertTrue(relicmc.snr(noise_free(), out="long/snr", plots=False).summary["snr"] > 0)
        self.assertIs(java(), before)

    def test_an_interrupt_anywhere_in_a_long_message_harms_no_later_call(self):
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, signal.default_int_handler))
        model, before = relicmc.Model(settings({**FUNCTION, "vectorized": True})), java()
        expected = model.log_likelihood(POINTS)
        for delay in np.linspace(1e-4, 1e-2, 25):
            with self.assertRaises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, delay)
                for _ in range(1000):
                    model.omega(F, POINTS)
            np.testing.assert_array_equal(model.log_likelihood(POINTS[:2]), expected[:2])
        self.assertIs(java(), before)

    def test_a_dropped_model_is_forgotten(self):
        model = relicmc.Model(settings())
        number = model._handle.number
        self.assertEqual(engine().call(Kind.QUESTION, {}, number, "snr", matrix=POINTS).subject, 0)
        del model
        self.assertIn("no model", engine().call(Kind.QUESTION, {}, number, "snr", matrix=POINTS).text)

    def test_it_starts_again_after_a_death_and_with_new_options(self):
        model = relicmc.Model(settings())
        expected = model.log_likelihood(POINTS)
        with mock.patch.dict(os.environ, RELICMC_OPTS="-Xmx1k"):
            with self.assertRaisesRegex(relicmc.RelicmcError, "Too small maximum heap"):
                relicmc.snr(noise_free())
        # With these, Java prints on its standard output before and during the calls.
        with mock.patch.dict(os.environ, RELICMC_OPTS="-Xlog:class+load"):
            np.testing.assert_array_equal(model.log_likelihood(POINTS), expected)
            java().kill()
            self.assertGreater(relicmc.snr(noise_free(), plots=False).summary["snr"], 0)
            java().kill()
        np.testing.assert_array_equal(model.log_likelihood(POINTS), expected)

    def test_it_dies_with_a_python_that_is_killed_in_a_run_while_a_fork_lives(self):
        script = f"""
import os, relicmc, sys
from relicmc._engine import engine
relicmc.Model({settings()!r})
if os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
print(engine().pipes._process.pid, flush=True)
relicmc.run({settings()!r}, set={{"sampler.ess": 2e7}}, out="long", threads=1)
"""
        with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
            process = os.pidfd_open(int(python.stdout.readline()))
            self.addCleanup(os.close, process)
            while not Path("long/manifest.json").exists():
                self.assertIsNone(python.poll())
                time.sleep(0.02)
            python.kill()
            self.assertTrue(select.select([process], [], [], 60)[0])

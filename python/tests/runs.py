import gc
import os
import tempfile
import unittest
from pathlib import Path


class RunTest(unittest.TestCase):
    """Has a folder for a run, and leaves no process behind."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.out = Path(folder.name) / "a run"

    def tearDown(self):
        gc.collect()
        with self.assertRaises(ChildProcessError):
            os.waitpid(-1, os.WNOHANG)


def play(model, env, seed):
    """One episode's return, in the loop that users write."""
    observation, info = env.reset(seed=seed)
    model.reset()
    total, over = 0, False
    while not over:
        action, _ = model.predict(observation, info=info)
        observation, reward, terminated, truncated, info = env.step(action)
        total, over = total + reward, terminated or truncated
    return total

"""With a real MLflow server on loopback, and TensorBoard's own reader: test/run python trackers."""

import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

os.environ.update(MLFLOW_DISABLE_TELEMETRY="true", DO_NOT_TRACK="true")

import mlflow  # noqa: E402
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator  # noqa: E402


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


class TrackersTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        cls.uri = f"http://127.0.0.1:{port}"
        server = subprocess.Popen(
            [sys.executable, "-m", "mlflow", "server", "--host=127.0.0.1", f"--port={port}", "--workers=1"],
            cwd=cls.folder,
            env={**os.environ, "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"},
            stderr=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )
        cls.addClassCleanup(lambda: (os.killpg(server.pid, signal.SIGKILL), server.wait()))

        def is_up():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        wait_for(is_up)
        cls.client = mlflow.MlflowClient(cls.uri)

    def train(self, experiment, out, *more):
        words = [os.environ["RELATA_COMMAND"], "train", "greenhouse", "--mlflow", self.uri, "--out", out, *more]
        variables = {**os.environ, "MLFLOW_EXPERIMENT_NAME": experiment}
        return subprocess.Popen(words, env=variables, stdout=subprocess.DEVNULL)

    def runs(self, experiment):
        return self.client.search_runs([self.client.get_experiment_by_name(experiment).experiment_id])

    def test_a_training_that_is_stopped_and_killed_is_one_run(self):
        out = self.folder / "first"
        metrics = out / "metrics.jsonl"

        def rounds():
            return [json.loads(line) for line in metrics.read_text().splitlines()] if metrics.exists() else []

        for stop, status in ((signal.SIGTERM, "KILLED"), (signal.SIGKILL, "RUNNING")):
            before = len(rounds())
            process = self.train("stopped", out, "--instances=1", "--steps=1000000", "--resume")
            wait_for(lambda: len(rounds()) > before + 3)
            process.send_signal(stop)
            process.wait()
            self.assertEqual([run.info.status for run in self.runs("stopped")], [status])
        steps = rounds()[-1]["steps"] + 2048
        self.assertEqual(self.train("stopped", out, "--instances=1", f"--steps={steps}", "--resume").wait(), 0)

        (run,) = self.runs("stopped")
        self.assertEqual((run.info.run_name, run.info.status), ("first", "FINISHED"))
        self.assertEqual(run.data.tags["run.steps"], str(steps))
        tested = json.loads((out / "results.json").read_text())["test"][0]["agent"]["mean"]
        self.assertEqual(run.data.metrics["test_1"], tested)
        all_steps = [one["steps"] for one in rounds()]
        speeds = self.client.get_metric_history(run.info.run_id, "stepsPerSecond")
        self.assertEqual(sorted(one.step for one in speeds), all_steps)
        for name in ("agent.relata", "report.html"):
            copy = self.client.download_artifacts(run.info.run_id, name, str(self.folder))
            self.assertEqual(Path(copy).read_bytes(), (out / name).read_bytes())

        events = EventAccumulator(str(out)).Reload()
        self.assertEqual([one.step for one in events.Scalars("kl")], all_steps)

    def test_neither_a_deleted_experiment_nor_a_long_name_is_in_the_way(self):
        self.client.delete_experiment(self.client.create_experiment("gone"))
        instance = self.folder / ("a" * 200) / ("b" * 100 + ".rddl")
        instance.parent.mkdir()
        instance.write_text((Path(__file__).parents[2] / "examples/rddl/greenhouse/instance1.rddl").read_text())
        self.assertEqual(self.train("gone", self.folder / "long", f"--instances={instance}", "--steps=1024").wait(), 0)
        (run,) = self.runs("gone-2")
        self.assertEqual(sum(key.startswith("test_") for key in run.data.metrics), 3)

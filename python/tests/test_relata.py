"""Needs the command, in RELATA_COMMAND or on the PATH."""

import os
import shlex
import signal
import sys
import threading
from pathlib import Path
from unittest import mock

import relata
from runs import RunTest
from stand_ins import Dials, VectorizedDials

HERE = Path(__file__).parent
INSTANCE = HERE / "two_dials.rddl"
# Three a step, discounted by a half.
BEST = 5.25


def serving(name):
    return shlex.join([sys.executable, str(HERE / "serve.py"), name])


class RddlTest(RunTest):
    def test_a_planner_plays_with_every_kind_of_fluent(self):
        env = Dials()
        with relata.RddlAgent("replan", domain=HERE / "dials.rddl", instance=INSTANCE, search_ms=200) as agent:
            result = agent.evaluate(env, episodes=2, seed=7)
            self.assertTrue(0 < result["max"] <= BEST)
            self.assertAlmostEqual(result["mean"], result["min"] + result["std"])
            self.assertEqual(result["median"], result["mean"])
            self.assertEqual(env.seeds, [7, None])
            with self.assertRaisesRegex(relata.RelataError, "call reset"):
                agent.sample_action(env.observe())
            agent.reset()
            with self.assertRaisesRegex(relata.RelataError, "did you mean 'count'"):
                agent.sample_action({"cuont": 1})
        with self.assertRaisesRegex(relata.RelataError, "closed"):
            agent.sample_action({})

    def test_a_vectorized_environment_gets_arrays(self):
        with relata.RddlAgent("replan", domain=HERE / "dials.rddl", instance=INSTANCE, search_ms=200) as agent:
            env = VectorizedDials()
            state, _ = env.reset()
            self.assertGreater(env.step(agent.sample_action(state))[1], 0)
            self.assertTrue(0 < agent.evaluate(env)["mean"] <= BEST)
            agent.reset()
            with self.assertRaisesRegex(relata.RelataError, "on has 3 entries, but 2"):
                agent.sample_action({"on": [True, False, False]})

    def test_a_trained_agent_plays_a_pomdp(self):
        domain = HERE / "dials_hidden.rddl"
        settings = {"learner": "ppo", "network.layers": 1}
        result = relata.train(domain, instances=[INSTANCE], steps=6000, settings=settings, out=self.out)
        self.assertEqual(result["steps"], 6000)
        with relata.RddlAgent(self.out, domain=domain, instance=INSTANCE, choose="greedy") as agent:
            self.assertEqual(agent.evaluate(Dials(hidden=True))["mean"], BEST)

    def test_the_commands_message_becomes_an_exception(self):
        with self.assertRaisesRegex(relata.RelataError, "^'-nobody' is no agent file"):
            relata.RddlAgent("-nobody", domain=HERE / "dials.rddl", instance=INSTANCE)
        with self.assertRaisesRegex(relata.RelataError, "limit of 4096 entries"):
            relata.evaluate("noop", env_command=serving("camera"))
        with mock.patch.dict(os.environ, RELATA_COMMAND="nowhere"):
            with self.assertRaisesRegex(relata.RelataError, "RELATA_COMMAND"):
                relata.train("greenhouse")

    def test_an_interruption_ends_the_command(self):
        timer = threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT])
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        with self.assertRaises(KeyboardInterrupt):
            timer.start()
            relata.train(HERE / "dials.rddl", instances=INSTANCE, minutes=10, out=self.out)

    def test_a_script_serves_every_kind_of_space(self):
        result = relata.evaluate("random", env_command=serving("echo"), episodes=2)
        self.assertGreater(result["results"][0]["meanReturn"], -3)

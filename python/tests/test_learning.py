import contextlib
import io
import json
import os
import signal
import traceback

import gymnasium
import numpy as np

import relata
from envs import Cover, Doors, Echo, LampFacts, Lamps
from runs import RunTest, play

BRIEF = {"ppo.environments": 4, "ppo.rolloutSteps": 64, "ppo.epochs": 4}


class LearningTest(RunTest):
    def learn(self, make, steps, **options):
        return relata.learn(make, steps=steps, out=self.out, settings=BRIEF, verbose=False, **options)

    def test_masks_hold_in_training_and_in_play(self):
        model = self.learn(Doors, 2000)
        self.assertEqual(model.score, 3)
        self.assertEqual(play(model, Doors(), 1), 3)
        with self.assertRaisesRegex(relata.RelataError, "pass info=info"):
            model.predict(np.array([1, 1, 0, 0]))

        doors = np.array([[1, 1, 0, 0], [0, 1, 0, 1], [1, 0, 1, 0]])
        actions, _ = model.predict(doors, episode_start=np.ones(3), deterministic=True, action_masks=doors)
        self.assertEqual(actions.tolist(), [1, 3, 2])

        env = gymnasium.wrappers.TimeLimit(Doors(in_info=False), 3)
        self.assertEqual(play(relata.load(self.out, env), env, 2), 3)
        with self.assertRaisesRegex(relata.RelataError, "other spaces or relations: only the agent has 'action'"):
            relata.load(self.out, Echo())

    def test_a_graphs_policy_carries_over_to_a_larger_one(self):
        model = self.learn(lambda: Cover(10, places=12), 2000)
        larger = Cover(50)
        at_random = 0
        for seed in range(3):
            larger.reset(seed=seed)
            at_random += sum(larger.step(node)[1] for node in range(10))
        self.assertGreater(sum(play(model, larger, seed) for seed in range(3)), 1.15 * at_random)

    def test_own_relations_see_the_info_and_carry_over(self):
        model = self.learn(Lamps, 1500, relations=LampFacts, instances=[3], test=[9])
        self.assertEqual(model.score, 1 + 2 + 3 + 4)
        env = Lamps(6)
        self.assertEqual(play(relata.load(self.out, env, LampFacts), env, 0), 1 + 2 + 3 + 4)

    def test_every_kind_of_space_is_learned(self):
        with contextlib.redirect_stdout(io.StringIO()):
            self.assertGreater(self.learn(Echo, 1500).score, 2)

    def test_an_environments_error_keeps_its_traceback(self):
        class Broken(Doors):
            def step(self, action):
                raise ZeroDivisionError("its own")

        try:
            self.learn(Broken, 100)
            self.fail("it trained")
        except ZeroDivisionError:
            self.assertIn('raise ZeroDivisionError("its own")', traceback.format_exc())

    def test_one_environment_cannot_stand_for_many(self):
        env = Doors()
        with self.assertRaisesRegex(TypeError, "a function that makes"):
            self.learn(env, 100)
        with self.assertRaisesRegex(ValueError, "same environment twice"):
            self.learn(lambda: env, 100)

    def test_ctrl_c_keeps_the_agent_and_the_run_goes_on(self):
        metrics = self.out / "metrics.jsonl"
        sent = []

        class Interrupting(Doors):
            def step(self, action):
                if not sent and metrics.exists() and metrics.stat().st_size:
                    sent.append(os.kill(os.getpid(), signal.SIGINT))
                return super().step(action)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            self.learn(Interrupting, 10**9)
        self.assertFalse(json.loads((self.out / "results.json").read_text())["finished"])
        before = metrics.read_text()
        steps = json.loads(before.splitlines()[-1])["steps"] + 256
        self.assertEqual(self.learn(Doors, steps, resume=True).result["steps"], steps)
        self.assertTrue(metrics.read_text().startswith(before))

"""With the real Stable-Baselines3: test/run python sb3."""

import tempfile
import unittest

import gymnasium
from stable_baselines3 import PPO
from stable_baselines3.common.env_checker import check_env
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.evaluation import evaluate_policy

import relata


class StableBaselinesTest(unittest.TestCase):
    def test_it_evaluates_our_agent(self):
        with tempfile.TemporaryDirectory() as folder:
            model = relata.learn("CartPole-v1", steps=30_000, out=folder, verbose=False)
        for env in (gymnasium.make("CartPole-v1"), make_vec_env("CartPole-v1", 4)):
            self.assertGreater(evaluate_policy(model, env, 8, warn=False)[0], 0.6 * model.score)
        self.assertGreater(model.score, 150)

    def test_it_learns_on_our_simulator(self):
        with relata.make("lighthouses", 1) as env:
            check_env(env)
            model = PPO("MlpPolicy", env, seed=1, device="cpu")
            before, _ = evaluate_policy(model, env, 50, deterministic=False, warn=False)
            self.assertGreater(evaluate_policy(model.learn(15_000), env, 50, warn=False)[0], before)

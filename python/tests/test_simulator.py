import warnings
from contextlib import closing
from pathlib import Path

import numpy as np
from gymnasium import spaces
from gymnasium.utils.env_checker import check_env

import relata
from runs import RunTest

HERE = Path(__file__).parent


class SimulatorTest(RunTest):
    def test_every_kind_of_fluent_is_an_entry(self):
        with relata.make(HERE / "dials.rddl", HERE / "two_dials.rddl") as env, warnings.catch_warnings():
            # It would rather have every Box from -1 to 1.
            warnings.simplefilter("ignore")
            check_env(env)
            env.reset(seed=1)
            action = np.array([name in ("press(d2,@high)", "pick") for name in env.action_names], np.float32)
            steps = [env.step(action) for _ in range(3)]
            with self.assertRaisesRegex(relata.RelataError, "reset first"):
                env.step(action)
        self.assertEqual([step[1:4] for step in steps], [(2, False, False), (2, False, False), (2, False, True)])
        seen = {name: value for name, value in zip(env.observation_names, steps[0][0]) if value}
        self.assertEqual(seen, {"on(d2)": 1, "count": 1, "mood=@low": 1})

    def test_a_copy_plays_as_a_single_environment_with_masks(self):
        problem = "library", "training/p01"
        with relata.make(*problem) as env, closing(relata.make_vec(*problem, num_envs=3)) as vec:
            self.assertIsInstance(env.action_space, spaces.Discrete)
            _, info = env.reset(seed=0)
            illegal = np.flatnonzero(info["action_mask"] == 0)[-1]
            self.assertTrue(env.step(illegal)[4]["illegal"])

            _, info = env.reset(seed=6)
            vec.reset(seed=5)
            for _ in range(4):
                action = np.flatnonzero(env.action_masks())[-1]
                observation, reward, _, _, info = env.step(action)
                observations, rewards, _, _, infos = vec.step([0, action, 0])
                self.assertFalse(info["illegal"])
                self.assertEqual((observation.tolist(), reward), (observations[1].tolist(), rewards[1]))

    def test_a_copy_that_has_ended_starts_anew_and_seeds_repeat(self):
        with closing(relata.make_vec("greenhouse", 1, num_envs=2)) as vec:
            vec.action_space.seed(0)
            actions = vec.action_space.sample()

            def episode():
                first, _ = vec.reset(seed=3)
                steps = [vec.step(actions)]
                while not steps[-1][3].all():
                    steps.append(vec.step(actions))
                return first, np.array([step[1] for step in steps])

            first, rewards = episode()
            self.assertFalse((rewards[:, 0] == rewards[:, 1]).all())
            np.testing.assert_array_equal(episode()[1], rewards)
            again, nothing, _, truncated, _ = vec.step(actions)
            np.testing.assert_array_equal(again, first)
            self.assertFalse(nothing.any() or truncated.any())

"""Small Gymnasium environments, which insist on actions that are legal and in their spaces."""

import gymnasium
import numpy as np
from gymnasium import spaces

import relata


class Echo(gymnasium.Env):
    """Has every kind of flat space. It shows its last action."""

    action_space = observation_space = spaces.Dict(
        {
            "a (b), c": spaces.Discrete(3, start=-1),
            "rest": spaces.Tuple(
                (
                    spaces.Box(1, 2, (2, 1)),
                    spaces.Box(-3, 3, (), np.int32),
                    spaces.Box(0, np.inf, (1,), np.float64),
                    spaces.Box(0, np.inf, (1,), np.int64),
                    spaces.Box(np.finfo(np.float32).min, np.finfo(np.float32).max, (1,)),
                    spaces.Box(0, 1, (3,), np.bool_),
                    spaces.MultiDiscrete([2, 3], start=[0, 5]),
                    spaces.MultiBinary([1, 2]),
                )
            ),
        }
    )

    def reset(self, seed=None, options=None):
        print("{a greeting that looks like an answer}")
        self.steps = 0
        self.observation_space.seed(seed)
        return self.observation_space.sample(), {}

    def step(self, action):
        assert self.action_space.contains(action), action
        self.steps += 1
        return action, np.array([action["a (b), c"]]), np.False_, int(self.steps == 3), {"step": self.steps}


class Camera(Echo):
    observation_space = spaces.Box(0, 255, (210, 160, 3), np.uint8)


class Doors(gymnasium.Env):
    """Three steps, in each of which the highest open door pays 1. Its mask is in the info, or else from a method."""

    observation_space = spaces.MultiBinary(4)
    action_space = spaces.Discrete(4)

    def __init__(self, in_info=True):
        if not in_info:
            self.action_masks = lambda: self.open == 1
        self.in_info = in_info

    def reset(self, seed=None, options=None):
        super().reset(seed=seed)
        self.steps = 0
        return self._next()

    def _next(self):
        self.open = self.np_random.permutation(np.array([0, 0, 1, 1], np.int8))
        return self.open, {"action_mask": self.open} if self.in_info else {}

    def step(self, action):
        assert self.open[action], "the door is shut"
        reward = float(action == self.open.nonzero()[0][-1])
        self.steps += 1
        observation, info = self._next()
        return observation, reward, self.steps == 3, False, info


class Cover(gymnasium.Env):
    """Picking a node covers it and its neighbours, and each newly covered node pays 1. A fifth of them may be picked.

    With a number of `places`, the action space is padded and masked, and each episode has another size.
    """

    observation_space = spaces.Graph(spaces.Discrete(2), None)

    def __init__(self, nodes, places=None):
        self.most, self.is_padded = nodes, places is not None
        self.action_space = spaces.Discrete(places or nodes)

    def reset(self, seed=None, options=None):
        super().reset(seed=seed)
        count = self.np_random.integers(5, self.most + 1) if self.is_padded else self.most
        upper = np.triu(self.np_random.random((count, count)) < 2.5 / count, 1)
        self.linked = upper | upper.T
        self.covered = np.zeros(count, np.int64)
        self.left = count // 5
        return self._observe()

    def _observe(self):
        links = np.argwhere(self.linked)
        graph = spaces.GraphInstance(self.covered.copy(), None, links if len(links) else None)
        return graph, {"action_mask": np.arange(self.action_space.n) < len(self.covered)} if self.is_padded else {}

    def step(self, action):
        before = self.covered.sum()
        self.covered[action] = self.covered[self.linked[action]] = 1
        self.left -= 1
        graph, info = self._observe()
        return graph, float(self.covered.sum() - before), self.left == 0, False, info


class Lamps(gymnasium.Env):
    """Each lit lamp earns 1 a step. Action 0 does nothing, and only the info says which lamps are lit."""

    spec = gymnasium.envs.registration.EnvSpec("Lamps-v0", max_episode_steps=4)

    def __init__(self, count):
        self.count = count

    def reset(self, seed=None, options=None):
        self.lit, self.steps = np.zeros(self.count, np.int8), 0
        return None, {"lit": self.lit}

    def step(self, action):
        if action:
            assert not self.lit[action - 1]
            self.lit[action - 1] = 1
        self.steps += 1
        return None, self.lit.sum(), False, self.steps == 4, {"lit": self.lit}


class LampFacts(relata.Relations):
    predicates = [relata.Predicate("lit", ["lamp"]), relata.Predicate("light", ["lamp"], role="action")]

    def objects(self):
        return {"lamp": [f'"lamp", {i}' for i in range(self.env.count)]}

    def facts(self, observation):
        return {("lit", lamp): lit for lamp, lit in zip(self.objects()["lamp"], self.info["lit"])}

    def action(self, chosen):
        return sum(1 + self.objects()["lamp"].index(lamp) for _, lamp in chosen)

    def legal(self, observation):
        return [("light", lamp) for (_, lamp), lit in self.facts(observation).items() if not lit]

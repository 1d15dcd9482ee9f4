"""Just enough of Gymnasium and pyRDDLGym, written from their documented behaviour, and environments on those."""

from types import SimpleNamespace

import numpy as np


class Discrete:
    def __init__(self, n, start=0):
        self.n, self.start = np.int64(n), np.int64(start)


class Box:
    def __init__(self, low, high, shape, dtype=np.float32):
        self.low, self.high = np.full(shape, low, dtype), np.full(shape, high, dtype)
        self.shape, self.dtype = shape, np.dtype(dtype)


class MultiDiscrete:
    def __init__(self, nvec, start):
        self.nvec, self.start = np.array(nvec), np.array(start)


class MultiBinary:
    def __init__(self, n):
        self.n = n


class Composite:
    """A Dict or a Tuple."""

    def __init__(self, spaces):
        self.spaces = spaces


class CartPole:
    """The equations of Barto, Sutton and Anderson (1983)."""

    observation_space = Box(-np.inf, np.inf, (4,))
    action_space = Discrete(2)
    spec = SimpleNamespace(max_episode_steps=500)

    def reset(self, seed=None):
        self.state = np.random.default_rng(seed).uniform(-0.05, 0.05, 4).tolist()
        self.steps = 0
        return np.array(self.state, np.float32), {}

    def step(self, action):
        place, speed, angle, spin = self.state
        sine, cosine = np.sin(angle), np.cos(angle)
        push = (20 * action - 10 + 0.05 * spin**2 * sine) / 1.1
        turning = (9.8 * sine - cosine * push) / (0.5 * (4 / 3 - cosine**2 / 11))
        rates = [speed, push - turning * cosine / 22, spin, turning]
        self.state = [value + 0.02 * rate for value, rate in zip(self.state, rates)]
        self.steps += 1
        fell = abs(self.state[0]) > 2.4 or abs(self.state[2]) > 0.2094
        return np.array(self.state, np.float32), 1.0, fell, self.steps == 500, {}


class Echo:
    """Has every kind of space, and insists on actions that lie in them. It shows its last action."""

    action_space = observation_space = Composite(
        {
            "a (b), c": Discrete(3, start=-1),
            "rest": Composite(
                (
                    Box(1, 2, (2, 1)),
                    Box(-3, 3, (), np.int32),
                    Box(0, np.inf, (1,), np.float64),
                    MultiDiscrete([2, 3], start=[0, 5]),
                    MultiBinary([1, 2]),
                )
            ),
        }
    )
    spec = None

    def reset(self, seed=None):
        print("{a greeting that looks like an answer}")
        self.steps = 0
        return {"a (b), c": np.int64(0), "rest": (np.ones((2, 1)), np.int32(0), [np.inf], [0, 5], [[0, 1]])}, {}

    def step(self, action):
        reals, whole, positive, choices, bits = action["rest"]
        assert action["a (b), c"] in (-1, 0, 1)
        assert reals.shape == (2, 1) and reals.dtype == np.float32 and 1 <= reals.min() <= reals.max() <= 2
        assert whole.dtype == np.int32 and -3 <= whole <= 3 and positive[0] >= 0
        assert choices[0] in (0, 1) and choices[1] in (5, 6, 7) and bits.shape == (1, 2)
        self.steps += 1
        return action, np.array([action["a (b), c"]]), np.False_, int(self.steps == 3), {"step": self.steps}


class Lamps:
    """Each lit lamp earns 1 a step. Action 0 does nothing, and lighting a lit lamp is an error."""

    spec = SimpleNamespace(max_episode_steps=4)

    def __init__(self, count):
        self.count = count

    def reset(self, seed=None):
        self.lit = np.zeros(self.count, np.int8)
        return self.lit, {}

    def step(self, action):
        if action:
            assert not self.lit[action - 1]
            self.lit[action - 1] = 1
        return self.lit, {f'"lamp", {i}': lit for i, lit in enumerate(self.lit)}, False, False, {}


class Dials:
    """pyRDDLGym's view of dials.rddl or, if hidden, of dials_hidden.rddl."""

    horizon = 3
    discount = 0.5

    def __init__(self, hidden=False):
        self.hidden = hidden
        self.seeds = []

    def reset(self, seed=None):
        self.seeds.append(seed)
        self.steps = 0
        self.on = {"d_1": False, "d2": False}
        return {name: None for name in self.observe()} if self.hidden else self.observe(), {}

    def observe(self):
        if self.hidden:
            return {f"glows___{dial}": np.bool_(on) for dial, on in self.on.items()}
        return {
            **{f"on___{dial}": int(on) for dial, on in self.on.items()},
            **{f"heat___{dial}__{mode}": np.float32(0) for dial in self.on for mode in ("low", "high")},
            "count": np.int64(self.steps),
            "mood": np.str_("low"),
        }

    def step(self, action):
        assert set(action) <= {"press___d_1__high", "press___d_1__low", "press___d2__high", "press___d2__low", "pick"}
        assert action.get("pick", "low") in ("low", "high")
        self.on = {dial: on or action.get(f"press___{dial}__high", False) for dial, on in self.on.items()}
        self.steps += 1
        reward = sum(self.on.values()) + (action.get("pick") == "high")
        return self.observe(), np.float64(reward), False, self.steps == self.horizon, {}

"""Just enough of pyRDDLGym, written from its documented behaviour."""

import numpy as np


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


class VectorizedDials(Dials):
    """The same with an array for each predicate, and enum values as their places."""

    vectorized = True

    def observe(self):
        return {
            "on": np.array(list(self.on.values())),
            "heat": np.zeros((2, 2), np.float32),
            "count": np.array(self.steps),
            "mood": np.array(0),
        }

    def step(self, action):
        assert action["press"].shape == (2, 2) and action["press"].dtype == bool and action["pick"].shape == ()
        pressed = {f"press___{dial}__high": row[1] for dial, row in zip(self.on, action["press"])}
        return super().step({**pressed, "pick": ["low", "high"][action["pick"]]})

"""Gymnasium's environments on `relata serve`."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from typing import Any, NamedTuple

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.envs.registration import EnvSpec
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space

from relata._command import Location, command_line
from relata._dialogue import Dialogue

_SEEDS = 2**31


class _Steps(NamedTuple):
    """Each has a row for every copy."""

    observations: Any
    rewards: Any
    terminated: Any
    truncated: Any
    infos: dict[str, Any]


class _Copies:
    """Of one instance, with spaces that common learners take."""

    def __init__(self, domain: Location, instance: Location | int | None, options: dict[str, Any]) -> None:
        self.dialogue = Dialogue(command_line("serve", [domain], {"instances": instance, **options}))
        self.description = description = self.dialogue.description
        is_number = np.array([entry["isNumber"] for entry in description["observations"]], bool)
        self.observation_space = _box(np.where(is_number, -np.inf, 0), np.where(is_number, np.inf, 1))
        actions = description["actions"]
        self._defaults = np.array([action["default"] for action in actions], float)
        self._picks = 0
        self.action_space: spaces.Space[Any]
        if any(action["kind"] != "bool" for action in actions):
            self.action_space = _box([a.get("low", -np.inf) for a in actions], [a.get("high", np.inf) for a in actions])
        elif description["maxActions"] >= max(2, len(actions)):
            self.action_space = spaces.MultiBinary(len(actions))
        else:
            self._picks = max(1, description["maxActions"])
            counts = [1 + len(actions)] * self._picks
            self.action_space = spaces.Discrete(counts[0]) if self._picks == 1 else spaces.MultiDiscrete(counts)

    def names(self, key: str) -> list[str]:
        return ["noop"] * (key == "actions" and self._picks > 0) + [entry["name"] for entry in self.description[key]]

    def step(self, seeds: Sequence[int | None], actions: Any = None) -> _Steps:
        """A copy that is given a seed starts a new episode, and the others take their actions."""
        values = np.tile(self._defaults, (len(seeds), 1)) if actions is None else self._values(actions, len(seeds))
        encoded = base64.b64encode(values.astype("<f8").tobytes()).decode()
        answer = self.dialogue.ask({"seeds": seeds, "actions": encoded, "masks": self._picks > 0})
        rows = np.frombuffer(base64.b64decode(answer["rows"]), "<f8").reshape(len(seeds), -1)
        end = 4 + len(self.description["observations"])
        infos: dict[str, Any] = {"illegal": rows[:, 3] == 1}
        if self._picks:
            infos["action_mask"] = np.tile(rows[:, end:].astype(np.int8), self._picks)
        return _Steps(rows[:, 4:end].astype(np.float32), rows[:, 0].copy(), rows[:, 1] == 1, rows[:, 2] == 1, infos)

    def _values(self, actions: Any, count: int) -> Any:
        given = np.asarray(actions)
        if given.size != count * (self._picks or len(self._defaults)):
            raise ValueError(f"expected {count} of {self.action_space}, but got an array of shape {given.shape}")
        given = given.reshape(count, -1)
        if not self._picks:
            return given
        if given.dtype.kind not in "iu" or given.min() < 0 or given.max() > len(self._defaults):
            raise ValueError(f"{actions} is not in {self.action_space}")
        is_picked = np.zeros((count, 1 + len(self._defaults)), bool)
        np.put_along_axis(is_picked, given, True, axis=1)
        return np.where(is_picked[:, 1:], 1 - self._defaults, self._defaults)


def _box(low: Any, high: Any) -> spaces.Box:
    return spaces.Box(np.array(low, np.float32), np.array(high, np.float32))


class RelataEnv(gymnasium.Env[Any, Any]):
    """`observation_names` and `action_names` say what each entry or value is."""

    def __init__(self, domain: Location, instance: Location | int | None = None, **options: Any) -> None:
        self._copies = _Copies(domain, instance, options)
        self._mask = None
        self.observation_space, self.action_space = self._copies.observation_space, self._copies.action_space
        self.observation_names, self.action_names = self._copies.names("observations"), self._copies.names("actions")
        self.discount: float = self._copies.description["discount"]
        self.spec = EnvSpec(
            "relata/Instance-v0",
            "relata:make",
            max_episode_steps=self._copies.description.get("horizon"),
            kwargs={"domain": domain, "instance": instance, **options},
        )

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        super().reset(seed=seed)
        steps = self._copies.step([int(self.np_random.integers(_SEEDS))])
        return steps.observations[0], self._info(steps)

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        steps = self._copies.step([None], action)
        ending = bool(steps.terminated[0]), bool(steps.truncated[0])
        return steps.observations[0], float(steps.rewards[0]), *ending, self._info(steps)

    def _info(self, steps: _Steps) -> dict[str, Any]:
        info = {key: values[0] for key, values in steps.infos.items()}
        self._mask = info.get("action_mask")
        return info

    def action_masks(self) -> Any:
        """As `info["action_mask"]`, for MaskablePPO; None where the actions are no choice from a list."""
        return None if self._mask is None else self._mask == 1

    def close(self) -> None:
        self._copies.dialogue.close()


class RelataVectorEnv(VectorEnv[Any, Any, Any]):
    """An episode that has ended is reset by the next step, as is Gymnasium's default."""

    metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(self, domain: Location, instance: Location | int | None, num_envs: int, **options: Any) -> None:
        if num_envs < 1:
            raise ValueError(f"num_envs must be at least 1, but is {num_envs}")
        self._copies = copies = _Copies(domain, instance, options)
        self.num_envs = num_envs
        self.single_observation_space, self.single_action_space = copies.observation_space, copies.action_space
        self.observation_space = batch_space(copies.observation_space, num_envs)
        self.action_space = batch_space(copies.action_space, num_envs)
        self.observation_names, self.action_names = copies.names("observations"), copies.names("actions")
        self.discount: float = copies.description["discount"]
        self._randoms = [np.random.default_rng() for _ in range(num_envs)]
        self._is_over = [False] * num_envs

    def reset(
        self, *, seed: int | Sequence[int] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Copy i plays as a single environment does with the seed plus i."""
        if seed is not None:
            seeds = seed if isinstance(seed, Sequence) else range(seed, seed + self.num_envs)
            self._randoms = [np.random.default_rng(seeds[index]) for index in range(self.num_envs)]
        self._is_over = [True] * self.num_envs
        observations, _, _, _, infos = self.step(None)
        return observations, infos

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        seeds = [int(random.integers(_SEEDS)) if over else None for random, over in zip(self._randoms, self._is_over)]
        steps = self._copies.step(seeds, actions)
        self._is_over = (steps.terminated | steps.truncated).tolist()
        # Gymnasium says beside each key which copies have it.
        steps.infos.update({f"_{key}": np.ones(self.num_envs, bool) for key in steps.infos})
        return steps.observations, steps.rewards, steps.terminated, steps.truncated, steps.infos

    def close_extras(self, **kwargs: Any) -> None:
        self._copies.dialogue.close()

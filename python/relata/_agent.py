"""An agent for pyRDDLGym."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Mapping
from typing import Any

from relata import _wire
from relata._command import Location, RelataError, command_line
from relata._dialogue import AgentProcess
from relata._values import flat, numpy, plain


class RddlAgent(AgentProcess):
    """Plays in pyRDDLGym, or wherever states are dicts by its names. Close it, or use it in a `with`.

    `agent` is a run folder, an agent file, "replan" or "search". `domain` and `instance` are the environment's, as
    files or as the command's names. Other keywords are options of `relata act`, such as `search_ms` or `seed`.
    It answers a `vectorized` environment in arrays. That need only be said where no state fluent has parameters.
    """

    def __init__(
        self, agent: Location, domain: Location, instance: Location | int, vectorized: bool = False, **options: Any
    ) -> None:
        self.use_tensor_obs = vectorized
        self._step = 0
        super().__init__(command_line("act", [agent, domain], {"instances": instance, **options}))
        self._arrays = _Arrays(self._dialogue.description)

    def reset(self) -> None:
        """Call it before each episode: the agent goes by the steps that are left, and may have a memory."""
        self._step = 0

    def sample_action(self, state: Mapping[str, Any]) -> dict[str, Any]:
        """The ground actions that leave their defaults in the episode's next step; or an array for each predicate."""
        is_vectorized = self.use_tensor_obs or self._arrays.are_in(state)
        facts = self._arrays.facts(state) if is_vectorized else {name: plain(value) for name, value in state.items()}
        try:
            chosen = self._dialogue.ask({"facts": facts, "step": self._step})["action"]
        except RelataError as error:
            if str(error).startswith("step "):
                raise RelataError(f"{error}; call reset() before each episode") from None
            raise
        self._step += 1
        if is_vectorized:
            return self._arrays.action(chosen)
        return {
            _ground_name(action): value.removeprefix("@") if isinstance(value, str) else value
            for action, value in chosen.items()
        }

    def evaluate(
        self, env: Any, episodes: int = 1, verbose: bool = False, render: bool = False, seed: int | None = None
    ) -> dict[str, float]:
        """The mean, median, min, max and std of the discounted returns. Only the first episode is seeded."""
        self.use_tensor_obs = getattr(env, "vectorized", self.use_tensor_obs)
        returns = []
        for episode in range(episodes):
            returns.append(self._play(env, seed if episode == 0 else None, render))
            if verbose:
                print(f"episode {episode + 1}: return {returns[-1]}")
        return {
            "mean": statistics.fmean(returns),
            "median": statistics.median(returns),
            "min": min(returns),
            "max": max(returns),
            "std": statistics.pstdev(returns),
        }

    def _play(self, env: Any, seed: int | None, render: bool) -> float:
        self.reset()
        state, _ = env.reset(seed=seed)
        total = 0.0
        for step in range(env.horizon):
            if render:
                env.render()
            state, reward, terminated, truncated, _ = env.step(self.sample_action(state))
            total += float(plain(reward)) * float(env.discount) ** step
            if terminated or truncated:
                break
        return total


class _Arrays:
    """Facts by predicate, with an axis for each parameter. An enum value or an object is its place in its type."""

    def __init__(self, description: Mapping[str, Any]) -> None:
        self._predicates = {predicate["name"]: predicate for predicate in description["model"]["predicates"]}
        self._objects: dict[str, list[str]] = dict(description["model"]["enums"])
        for name, kind in description["objects"].items():
            self._objects.setdefault(kind, []).append(name)

    def are_in(self, state: Mapping[str, Any]) -> bool:
        return any(name in self._predicates and self._predicates[name]["parameters"] for name in state)

    def _axes(self, predicate: Mapping[str, Any]) -> list[list[str]]:
        return [self._objects.get(kind, []) for kind in predicate["parameters"]]

    def facts(self, state: Mapping[str, Any]) -> dict[str, Any]:
        facts = {}
        for name, array in state.items():
            # The command refuses an unknown name, with the nearest that it knows.
            predicate = self._predicates.get(name, {"parameters": [], "range": "real"})
            groundings, values = list(itertools.product(*self._axes(predicate))), flat(array)
            if array is not None and len(values) != len(groundings):
                raise RelataError(f"{name} has {len(values)} entries, but {len(groundings)} in the agent's instance")
            symbols = self._objects.get(predicate["range"])
            for arguments, value in zip(groundings, values):
                fact = _wire.write((name, *arguments))
                facts[fact] = symbols[value] if symbols and isinstance(value, int) else plain(value)
        return facts

    def action(self, chosen: Mapping[str, Any]) -> dict[str, Any]:
        arrays = {}
        for name, predicate in self._predicates.items():
            if predicate["role"] == "action":
                kind = {"bool": bool, "real": float}.get(predicate["range"], int)
                shape = [len(axis) for axis in self._axes(predicate)]
                arrays[name] = numpy().full(shape, self._number(predicate, predicate["default"]), kind)
        for ground, value in chosen.items():
            name, *arguments = _wire.parse(ground)
            place = tuple(axis.index(one) for axis, one in zip(self._axes(self._predicates[name]), arguments))
            arrays[name][place] = self._number(self._predicates[name], value)
        return arrays

    def _number(self, predicate: Mapping[str, Any], value: Any) -> Any:
        return self._objects[predicate["range"]].index(value) if predicate["range"] in self._objects else value


def _ground_name(action: str) -> str:
    """From `move(a,@up)` to `move___a__up`."""
    predicate, _, arguments = action.removesuffix(")").partition("(")
    return f"{predicate}___{arguments.replace('@', '').replace(',', '__')}" if arguments else predicate

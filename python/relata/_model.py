"""A trained agent in a Gymnasium loop."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Mapping
from typing import Any

from relata import _spaces
from relata._alignment import mask_in, masks_of, spare_places
from relata._command import Location, RelataError, command_line
from relata._dialogue import AgentProcess
from relata._relations import Relations
from relata._values import numpy
from relata._views import RelationsView, SpacesView, View, horizon_of
from relata._wire import Json


def load(agent: Location, env: Any, relations: Callable[[Any], Relations] | None = None, **options: Any) -> Model:
    """The agent of a run folder or a file, to play in `env`, which may be larger than those that it trained on.

    It resets `env` once, to see whether that has masks. Other keywords are options of `relata act`, such as `seed`.
    """
    return Model(agent, env, relations, is_played=True, **options)


class Model(AgentProcess):
    """From `learn` or `load`. It holds a process until it is closed or collected."""

    score: float | None = None
    """After `learn`, the mean return of the episodes that it was tested on."""

    result: Json | None = None
    """After `learn`, the JSON of `relata train`."""

    def __init__(
        self, agent: Location, env: Any, relations: Callable[[Any], Relations] | None, is_played: bool, **options: Any
    ) -> None:
        self.path = os.path.abspath(agent)
        self._env, self._relations, self._is_played = env, relations, is_played
        super().__init__(command_line("act", [agent], options))
        trained = self._dialogue.description["model"]["predicates"]
        self._over = {
            part: predicate["parameters"][0]
            for predicate in trained
            if predicate["role"] == "action" and predicate["parameters"]
            # An array's entries are numbered after its name.
            for part in (predicate["name"], predicate["name"].rpartition(".")[0])
        }
        # After `learn`, the action space at hand is not that of the episodes that are played.
        self._spare = None if is_played or relations or not self._over else spare_places(env, self._over)
        self._views = [self._view()]
        self._steps = [0]
        _check_fit(trained, self._views[0].model()["predicates"], agent)
        self._has_masks = relations is None and mask_in(env, env.reset()[1]) is not None

    def reset(self) -> None:
        """Call it before each episode: the agent goes by the steps that are left, and may have a memory."""
        self._steps = [0] * len(self._steps)

    def predict(
        self,
        observation: Any,
        state: Any = None,
        episode_start: Any = None,
        deterministic: bool | None = None,
        action_masks: Any = None,
        info: Mapping[str, Any] | None = None,
    ) -> tuple[Any, None]:
        """The next action, and None, as in Stable-Baselines3. A batch of observations gets a batch of actions.

        `episode_start` says which episodes are new, in place of `reset`. Unless `deterministic` says otherwise, the
        agent is greedy or samples, whichever did better in training. Where there are masks, pass them or the `info`.
        """
        mask = action_masks if action_masks is not None else (info or {}).get("action_mask")
        space = getattr(self._env, "observation_space", None)
        count = _spaces.batch_size(space, observation)
        if mask is None and self._has_masks and self._is_played and (count or 1) == 1:
            own = mask_in(self._env, None)
            mask = [own] if count and own is not None else own
        if mask is None and self._has_masks and not self._info_tells(info):
            raise RelataError("this environment has action masks, so pass info=info or action_masks= to predict")
        starts = numpy().broadcast_to(False if episode_start is None else episode_start, count or 1)
        choose = None if deterministic is None else "greedy" if deterministic else "sample"
        if count is None:
            return self._act(0, observation, info or {}, mask, starts[0], choose), None
        vectors = importlib.import_module("gymnasium.vector.utils")
        actions = [
            self._act(i, one, _info_of(info or {}, i), None if mask is None else mask[i], starts[i], choose)
            for i, one in enumerate(vectors.iterate(vectors.batch_space(space, count), observation))
        ]
        empty = vectors.create_empty_array(self._env.action_space, count)
        return vectors.concatenate(self._env.action_space, actions, empty), None

    def _info_tells(self, info: Mapping[str, Any] | None) -> bool:
        """An info without a mask says that all is legal, unless masks come from a method."""
        return info is not None and masks_of(self._env) is None

    def _view(self) -> View:
        if self._relations:
            return RelationsView(self._relations(self._env))
        return SpacesView(self._env, self._over, self._spare)

    def _act(self, episode: int, observation: Any, info: Any, mask: Any, is_new: bool, choose: str | None) -> Any:
        if episode == len(self._views):
            self._views.append(self._view())
            self._steps.append(0)
        horizon = horizon_of(self._env)
        # What goes on past the horizon can only be another episode.
        step = 0 if is_new or self._steps[episode] == horizon else self._steps[episode]
        line = self._views[episode].observe(observation, info, mask, step == 0)
        line.update(step=step, stepsLeft=horizon and horizon - step, episode=episode, choose=choose)
        chosen = self._dialogue.ask(line)["action"]
        self._steps[episode] = step + 1
        return self._views[episode].action(chosen)


def _info_of(infos: Mapping[str, Any], index: int) -> dict[str, Any]:
    """A vector of environments has an array for each key."""
    return {key: _info_of(one, index) if isinstance(one, Mapping) else one[index] for key, one in infos.items()}


def _check_fit(trained: list[Json], given: list[Json], agent: Location) -> None:
    names, own = ([predicate["name"] for predicate in model] for model in (trained, given))
    for name in sorted(set(names) ^ set(own))[:1]:
        whose = "the agent has" if name in names else "the environment has"
        raise RelataError(f"{agent} was trained on other spaces or relations: only {whose} '{name}'")

"""An environment as the line protocol shows it: by its spaces, or by a user's relations."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Protocol

from relata import _spaces, _wire
from relata._actions import Counts, Pick, actions_of
from relata._observations import Observations, Reading
from relata._relations import Relations
from relata._values import plain
from relata._wire import Json


class View(Protocol):
    """Follows one episode at a time."""

    def model(self) -> Json:
        """The answer to "describe"."""

    def observe(self, observation: Any, info: Any, mask: Any, is_first: bool) -> Json:
        """All of the observation but its steps left."""

    def action(self, chosen: Mapping[str, Any]) -> Any:
        """What to step the environment with, in the state that was last observed."""


class SpacesView:
    """`over` and `spare` are as for `actions_of`."""

    def __init__(self, env: Any, over: Mapping[str, str], spare: Counts | None = None) -> None:
        self._env, self._over, self._spare = env, over, spare
        self._observations = Observations(env.observation_space, set(over.values()))
        self._space = env.action_space
        self._actions = actions_of(self._space, over, spare)
        self._last = Reading()
        self._mask = None
        _spaces.check_size(len(self._observations.predicates) + len(self._actions.predicates), "action")

    def model(self) -> Json:
        predicates = self._observations.predicates + self._actions.predicates
        return _wire.model(predicates, self._actions.enums, self._observations.types)

    def observe(self, observation: Any, info: Any, mask: Any, is_first: bool) -> Json:
        if self._env.action_space is not self._space:
            self._space = self._env.action_space
            self._actions = actions_of(self._space, self._over, self._spare)
        now = self._observations.read(observation)
        line = {
            "facts": now.facts,
            "maxActions": 1 if isinstance(self._actions, Pick) else "any",
            "constraints": self._actions.constraints(now.counts, mask),
        }
        if is_first or now.counts != self._last.counts or now.links != self._last.links:
            line["objects"] = {_spaces.object_name(kind, i): kind for kind, n in now.counts.items() for i in range(n)}
            line["constants"] = now.links
        self._last, self._mask = now, mask
        return line

    def action(self, chosen: Mapping[str, Any]) -> Any:
        return self._actions.value(self._last.counts, self._mask, chosen)


class RelationsView:
    def __init__(self, relations: Relations) -> None:
        self._relations = relations
        self._constraints: list[Json] = []

    def model(self) -> Json:
        return _wire.model(self._relations.predicates, self._relations.enums)

    def observe(self, observation: Any, info: Any, mask: Any, is_first: bool) -> Json:
        own = self._relations
        own.info = info
        line: Json = {}
        if is_first:
            self._constraints = [_wire.within([_wire.write(one)], *limits) for one, limits in own.bounds().items()]
            line["objects"] = {str(name): kind for kind, names in own.objects().items() for name in names}
        legal = own.legal(observation)
        return {
            **line,
            "facts": {_wire.write(fact): plain(value) for fact, value in own.facts(observation).items()},
            "maxActions": "any" if own.max_actions is None else own.max_actions,
            "constraints": self._constraints,
            "legal": None if legal is None else [_wire.write(action) for action in legal],
        }

    def action(self, chosen: Mapping[str, Any]) -> Any:
        return self._relations.action({_wire.parse(name): value for name, value in chosen.items()})


def horizon_of(env: Any) -> int | None:
    steps = getattr(getattr(env, "spec", None), "max_episode_steps", None)
    return None if steps is None else int(steps)

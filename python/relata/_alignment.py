"""Finds out which parts of an action go by the objects of the observation, since spaces do not say."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from relata import _spaces
from relata._actions import Counts, part_mask
from relata._observations import Observations
from relata._values import flat, numpy

_EPISODES = 32
_STEPS = 8
# No choice among things of different kinds is so long, so a longer one is padded.
_LONGEST_MENU = 16


class _Seen(NamedTuple):
    """A part of the action space in one state."""

    counts: Counts
    space: Any
    mask: Any


def masks_of(env: Any) -> Any:
    """The method `action_masks` of the environment or of one that it wraps, or None."""
    while env is not None and not hasattr(env, "action_masks"):
        env = vars(env).get("env")
    return None if env is None else env.action_masks


def mask_in(env: Any, info: Any) -> Any:
    """What is legal in the state that the environment is in, or None."""
    if info and info.get("action_mask") is not None:
        return info["action_mask"]
    masks = masks_of(env)
    return masks() if callable(masks) else masks


def align(envs: Iterable[Any]) -> dict[str, str]:
    """The type of each part that has a value, or a row, for every object in some states of these environments."""
    seen: dict[str, list[_Seen]] = {}
    for env in envs:
        observations = Observations(env.observation_space, None)
        if not observations.types:
            return {}
        for name, part in _parts_seen(env, observations):
            seen.setdefault(name, []).append(part)
    over = {}
    for name, states in seen.items():
        # The type that leaves the fewest values over.
        fitting = [kind for kind in states[0].counts if _fits(states, kind)]
        if fitting:
            over[name] = min(fitting, key=lambda kind: sum(_size(one.space) - one.counts[kind] for one in states))
    return over


def spare_places(env: Any, over: Mapping[str, str]) -> dict[str, int]:
    """How many more places than objects each part has, where that is always the same."""
    seen: dict[str, set[int]] = {}
    for name, part in _parts_seen(env, Observations(env.observation_space, None)):
        if name in over:
            seen.setdefault(name, set()).add(_size(part.space) - part.counts[over[name]])
    return {name: min(spare) for name, spare in seen.items() if spare in ({0}, {1})}


def _parts_seen(env: Any, observations: Observations) -> Iterator[tuple[str, _Seen]]:
    for observation, mask in _states(env):
        yield from _leaves(_Seen(observations.read(observation).counts, env.action_space, mask), "action")


def _states(env: Any) -> Iterator[tuple[Any, Any]]:
    for episode in range(_EPISODES):
        observation, info = env.reset(seed=episode)
        for step in range(_STEPS):
            mask = mask_in(env, info)
            yield observation, mask
            space = copy.deepcopy(env.action_space)
            space.seed(episode * _STEPS + step)
            if mask is not None and _spaces.is_composite(space) | bool(space.shape):
                # Gymnasium cannot sample under every form of mask.
                break
            action = space.sample(None if mask is None else numpy().asarray(mask, "int8"))
            observation, _, terminated, truncated, info = env.step(action)
            if terminated or truncated:
                break


def _leaves(whole: _Seen, name: str) -> Iterator[tuple[str, _Seen]]:
    if _spaces.is_composite(whole.space):
        for key, part, path in _spaces.parts(whole.space, name):
            yield from _leaves(_Seen(whole.counts, part, part_mask(whole.mask, key)), path)
    else:
        yield name, whole


def _size(space: Any) -> int:
    axes = _spaces.shape(space)
    return axes[0] if axes else int(space.start + space.n) if hasattr(space, "start") else 0


def _fits(states: list[_Seen], kind: str) -> bool:
    """Every object has its place, and the places left over are few, masked, or plainly padding."""
    spare = [_size(one.space) - one.counts[kind] for one in states]
    if min(spare) < 0 or max(one.counts[kind] for one in states) < 2:
        return False
    if min(spare) == 0 or _size(states[0].space) > _LONGEST_MENU:
        return True
    return not _spaces.shape(states[0].space) and all(
        left == 1 or (one.mask is not None and sum(flat(one.mask)[-left:]) <= 1) for one, left in zip(states, spare)
    )

"""Facts and actions for any Gymnasium environment, going by its spaces."""

from __future__ import annotations

import importlib
import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from relata._relations import Fact, Predicate, Relations
from relata._values import plain

# Each is a predicate, with weights of its own.
_MOST_ENTRIES = 4096


class Spaces(Relations):
    """Each number is a fact without arguments. So is each value of a discrete observation."""

    max_actions = None

    def __init__(self, env: Any) -> None:
        super().__init__(env)
        self._declared: list[Predicate] = []
        self._values: dict[str, list[str]] = {}
        self._bounds: dict[Fact, tuple[float, float]] = {}
        self._read = self._reader(env.observation_space, "observation")
        self._write = self._writer(env.action_space, "action")
        self.predicates = self._declared
        self.enums = self._values

    def facts(self, observation: Any) -> Mapping[Fact, Any]:
        return {(name,): value for name, value in self._read(observation)}

    def action(self, chosen: Mapping[Fact, Any]) -> Any:
        return self._write(chosen)

    def bounds(self) -> Mapping[Fact, tuple[float, float]]:
        return self._bounds

    def _declare(self, predicate: Predicate) -> None:
        _check_size(len(self._declared) + 1, predicate.name)
        self._declared.append(predicate)

    def _reader(self, space: Any, name: str) -> Callable[[Any], Iterator[tuple[str, Any]]]:
        if _is_composite(space):
            parts = {key: self._reader(part, path) for key, part, path in _parts(space, name)}
            return lambda value: (fact for key, read in parts.items() for fact in read(value[key]))
        names = _entry_names(space, name)
        choices = _choices(space)
        if choices is None:
            for entry in names:
                self._declare(Predicate(entry, range="real" if hasattr(space, "low") else "bool"))
            return lambda value: zip(names, _flat(value))
        for entry, values in zip(names, choices):
            for choice in values:
                self._declare(Predicate(f"{entry}={choice}"))
        return lambda value: ((f"{entry}={int(choice)}", True) for entry, choice in zip(names, _flat(value)))

    def _writer(self, space: Any, name: str) -> Callable[[Mapping[Fact, Any]], Any]:
        if _is_composite(space):
            parts = {key: self._writer(part, path) for key, part, path in _parts(space, name)}
            if isinstance(space.spaces, Mapping):
                return lambda chosen: {key: write(chosen) for key, write in parts.items()}
            return lambda chosen: tuple(write(chosen) for write in parts.values())
        names = _entry_names(space, name)
        choices = _choices(space)
        if choices is not None:
            picks = [self._choice(entry, values) for entry, values in zip(names, choices)]
            if hasattr(space, "nvec"):
                return lambda chosen: _array([pick(chosen) for pick in picks], space, "int64")
            return picks[0]
        if hasattr(space, "low"):
            defaults = [self._number(space, *entry) for entry in zip(names, *_limits(space, len(names)))]
        else:
            defaults = [False] * len(names)
            for entry in names:
                self._declare(Predicate(entry, role="action"))
        return lambda chosen: _array(
            [chosen.get((entry,), default) for entry, default in zip(names, defaults)], space, "int8"
        )

    def _choice(self, name: str, values: range) -> Callable[[Mapping[Fact, Any]], int]:
        _check_size(len(values), name)
        by_label = {f"@{name}={value}": value for value in values}
        self._values[f"{name}.values"] = labels = list(by_label)
        self._declare(Predicate(name, role="action", range=f"{name}.values", default=labels[0]))
        return lambda chosen: by_label[chosen.get((name,), labels[0])]

    def _number(self, space: Any, name: str, low: float, high: float) -> float:
        """Declares it, and returns its default."""
        is_real = _numpy().dtype(space.dtype).kind == "f"
        default = min(max(0, low), high)
        self._declare(Predicate(name, role="action", range="real" if is_real else "int", default=default))
        self._bounds[(name,)] = (low, high)
        return default


def _numpy() -> Any:
    """Whoever has a space has NumPy too."""
    return importlib.import_module("numpy")


def _is_composite(space: Any) -> bool:
    return hasattr(space, "spaces") and type(space).__name__ != "OneOf"


def _parts(space: Any, name: str) -> Iterator[tuple[Any, Any, str]]:
    for key, part in space.spaces.items() if isinstance(space.spaces, Mapping) else enumerate(space.spaces):
        # Escaped, so that two keys never give one name.
        yield key, part, name + "." + re.sub(r"[^\w-]", lambda odd: f"%{ord(odd.group()):02x}", str(key))


def _shape(space: Any) -> tuple[int, ...]:
    if hasattr(space, "nvec"):
        return tuple(_numpy().shape(space.nvec))
    if hasattr(space, "low"):
        return tuple(space.shape)
    if hasattr(space, "n"):
        return () if hasattr(space, "start") else tuple(_flat(space.n))
    raise ValueError(f"the space {type(space).__name__} has no facts of its own; give serve() your Relations")


def _check_size(count: int, name: str) -> None:
    if count > _MOST_ENTRIES:
        raise ValueError(f"{name} passes the limit of {_MOST_ENTRIES} entries; give serve() your Relations")


def _entry_names(space: Any, name: str) -> list[str]:
    shape = _shape(space)
    _check_size(math.prod(shape), name)
    return [f"{name}.{index}" for index in range(math.prod(shape))] if shape else [name]


def _choices(space: Any) -> list[range] | None:
    """Each entry's values, if the space is Discrete or MultiDiscrete."""
    if not hasattr(space, "start"):
        return None
    counts = space.nvec if hasattr(space, "nvec") else space.n
    starts = _numpy().broadcast_to(space.start, _numpy().shape(counts))
    return [range(start, start + count) for start, count in zip(_flat(starts), _flat(counts))]


def _limits(space: Any, count: int) -> list[list[float]]:
    return [_numpy().broadcast_to(limit, space.shape).reshape(count).tolist() for limit in (space.low, space.high)]


def _flat(value: Any) -> list[Any]:
    return [plain(entry) for entry in _numpy().ravel(value).tolist()]


def _array(entries: list[Any], space: Any, usual_type: str) -> Any:
    return _numpy().array(entries, dtype=getattr(space, "dtype", usual_type)).reshape(_shape(space))

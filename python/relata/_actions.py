"""The ground actions of an action space, what its masks leave of them, and the way back."""

from __future__ import annotations

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from relata import _spaces
from relata._relations import Predicate
from relata._values import flat, numpy
from relata._wire import Json, within

Counts = Mapping[str, int]
"""How many objects each type has."""


class Actions(ABC):
    """Of one space. Masks are as for Gymnasium's `sample`, or joined into one array."""

    def __init__(self) -> None:
        self.predicates: list[Predicate] = []
        self.enums: dict[str, list[str]] = {}

    @abstractmethod
    def constraints(self, counts: Counts, mask: Any) -> list[Json]:
        """The mask may be None."""

    @abstractmethod
    def value(self, counts: Counts, mask: Any, chosen: Mapping[str, Any]) -> Any:
        """A member of the space, given the ground actions that leave their defaults."""


def actions_of(space: Any, over: Mapping[str, str], spare: Counts | None = None, name: str = "action") -> Actions:
    """`over` has the type of each part that picks an object, or has a row for each.

    Where the space is not that of the environment in play, `spare` has how many more places than objects a part has.
    """
    if _spaces.is_composite(space):
        return _Parts(space, over, spare, name)
    left = (spare or {}).get(name)
    if _spaces.choices(space) is None:
        is_boolean = not hasattr(space, "low") or space.dtype == bool
        return (_Flags if is_boolean else _Numbers)(space, name, over.get(name), left)
    if name in over and not _spaces.shape(space):
        return Pick(space, name, over[name], left)
    return _Choices(space, name, over.get(name), left)


class _Parts(Actions):
    def __init__(self, space: Any, over: Mapping[str, str], spare: Counts | None, name: str) -> None:
        super().__init__()
        self._has_keys = isinstance(space.spaces, Mapping)
        self._parts = {key: actions_of(part, over, spare, path) for key, part, path in _spaces.parts(space, name)}
        for part in self._parts.values():
            self.predicates += part.predicates
            self.enums.update(part.enums)

    def constraints(self, counts: Counts, mask: Any) -> list[Json]:
        return [one for key, part in self._parts.items() for one in part.constraints(counts, part_mask(mask, key))]

    def value(self, counts: Counts, mask: Any, chosen: Mapping[str, Any]) -> Any:
        values = {key: part.value(counts, part_mask(mask, key), chosen) for key, part in self._parts.items()}
        return values if self._has_keys else tuple(values.values())


def part_mask(mask: Any, key: Any) -> Any:
    if mask is not None and not isinstance(mask, (Mapping, tuple, list)):
        raise ValueError("the action mask of a Dict or a Tuple must be a dict or a tuple of its parts' masks")
    return None if mask is None else mask.get(key) if isinstance(mask, Mapping) else mask[key]


class Pick(Actions):
    """A Discrete whose value i takes object i. The no-op is the first legal value that is no object's."""

    def __init__(self, space: Any, name: str, kind: str, spare: int | None) -> None:
        super().__init__()
        self._name, self._kind, self._spare = name, kind, spare
        self._values = range(int(space.start), int(space.start + space.n))
        self.predicates.append(Predicate(name, (kind,), "action"))

    def _ground(self, index: int) -> str:
        return f"{self._name}({_spaces.object_name(self._kind, index)})"

    def _legal(self, counts: Counts, mask: Any) -> list[int]:
        # A larger graph than the space has seen is no reason to leave nodes out.
        count = counts[self._kind]
        end = max(self._values.stop, count) if self._spare is None else count + self._spare
        values = range(self._values.start, end)
        if mask is None:
            return list(values)
        return [values.start + index for index, is_legal in enumerate(flat(mask)) if is_legal]

    def constraints(self, counts: Counts, mask: Any) -> list[Json]:
        objects = range(counts[self._kind])
        legal = set(self._legal(counts, mask))
        may_rest = any(value not in objects for value in legal)
        return [
            within((self._ground(index) for index in objects if index in legal), 0 if may_rest else 1, 1),
            within((self._ground(index) for index in objects if index not in legal), 0, 0),
        ]

    def value(self, counts: Counts, mask: Any, chosen: Mapping[str, Any]) -> int:
        for ground in chosen:
            if ground.startswith(self._name + "("):
                return int(ground[ground.rindex("-") + 1:-1])
        return next(value for value in self._legal(counts, mask) if not 0 <= value < counts[self._kind])


class _Entries(Actions):
    """An array with a ground action for each entry. Given a type, its first axis is that type's objects."""

    def __init__(self, space: Any, name: str, kind: str | None, spare: int | None) -> None:
        super().__init__()
        self._space, self._name, self._kind, self._spare = space, name, kind, spare
        self._shape = _spaces.shape(space)
        self._names = _spaces.entry_names(name, self._shape[1:] if kind else self._shape)
        self._parameters = (kind,) if kind else ()

    def _grounds(self, counts: Counts) -> list[str]:
        if self._kind is None:
            return self._names
        objects = (_spaces.object_name(self._kind, index) for index in range(counts[self._kind]))
        return [f"{name}({own})" for own in objects for name in self._names]

    def _array(self, entries: list[Any], padding: list[Any], usual_type: str) -> Any:
        """Rows that have no object are filled in."""
        axes = (-1, *self._shape[1:]) if self._kind else self._shape
        rest = padding[len(entries):] if self._spare is None else padding[: self._spare * len(self._names)]
        return numpy().array(entries + rest, getattr(self._space, "dtype", usual_type)).reshape(axes)

    def _checked(self, mask: Any, *sizes: int) -> list[Any]:
        entries = _joined(mask)
        if len(entries) not in sizes:
            raise ValueError(f"the mask of {self._name} has {len(entries)} entries, but {sizes[0]} are expected")
        return entries


def _joined(mask: Any) -> list[Any]:
    return [entry for part in mask for entry in _joined(part)] if isinstance(mask, (tuple, list)) else flat(mask)


class _Choices(_Entries):
    """An enum for each entry, whose default is its first value."""

    def __init__(self, space: Any, name: str, kind: str | None, spare: int | None) -> None:
        super().__init__(space, name, kind, spare)
        self._choices = _spaces.choices(space) or []
        for entry, values in zip(self._names, self._choices):
            _spaces.check_size(len(values), entry)
            self.enums[f"{entry}.values"] = labels = [f"@{entry}={value}" for value in values]
            self.predicates.append(Predicate(entry, self._parameters, "action", f"{entry}.values", labels[0]))

    def _values(self, counts: Counts) -> list[tuple[str, range]]:
        return [(ground, self._choices[i % len(self._names)]) for i, ground in enumerate(self._grounds(counts))]

    def constraints(self, counts: Counts, mask: Any) -> list[Json]:
        if mask is None:
            return []
        entries = self._values(counts)
        sizes = sum(map(len, self._choices)), sum(len(values) for _, values in entries)
        is_legal = iter(self._checked(mask, *sizes))
        masked = [within([one], i, i) for one, values in entries for i in range(len(values)) if not next(is_legal)]
        return [within([one], 0, 0) for one in masked]

    def value(self, counts: Counts, mask: Any, chosen: Mapping[str, Any]) -> Any:
        entries = [
            int(chosen[ground].rpartition("=")[2]) if ground in chosen else values[0]
            for ground, values in self._values(counts)
        ]
        return self._array(entries, [values[0] for values in self._choices], "int64") if self._shape else entries[0]


class _Flags(_Entries):
    """A boolean for each entry."""

    def __init__(self, space: Any, name: str, kind: str | None, spare: int | None) -> None:
        super().__init__(space, name, kind, spare)
        self.predicates += [Predicate(entry, self._parameters, "action") for entry in self._names]

    def constraints(self, counts: Counts, mask: Any) -> list[Json]:
        if mask is None:
            return []
        grounds, size = self._grounds(counts), math.prod(self._shape)
        entries = self._checked(mask, size, len(grounds), 2 * size)
        if len(entries) == 2 * size != len(grounds):
            # Whether 0 is legal, and whether 1 is.
            bounds = [(0 if off else 1, 1 if on else 0) for off, on in zip(entries[::2], entries[1::2])]
        else:
            # True allows an entry. Gymnasium's 0 and 1 fix it, and its 2 leaves it free.
            bounds = [(0, 1) if entry is True or entry == 2 else (int(entry), int(entry)) for entry in entries]
        return [within([ground], low, high) for ground, (low, high) in zip(grounds, bounds) if low >= high]

    def value(self, counts: Counts, mask: Any, chosen: Mapping[str, Any]) -> Any:
        return self._array([one in chosen for one in self._grounds(counts)], [False] * math.prod(self._shape), "int8")


class _Numbers(_Entries):
    """A real or an integer for each entry, whose default is as near to 0 as its bounds allow."""

    def __init__(self, space: Any, name: str, kind: str | None, spare: int | None) -> None:
        super().__init__(space, name, kind, spare)
        low, high = (flat(numpy().broadcast_to(limit, self._shape)) for limit in (space.low, space.high))
        self._defaults = [min(max(0, least), most) for least, most in zip(low, high)]
        self._limits = list(zip(low, high))
        is_real = numpy().dtype(space.dtype).kind == "f"
        # The largest number of a wide type stands for "no bound".
        far = max(2**31 - 1, float((numpy().finfo if is_real else numpy().iinfo)(space.dtype).max))
        self._bounds = [(-math.inf if a <= -far else a, math.inf if float(b) >= far else b) for a, b in self._limits]
        for entry, default in zip(self._names, self._defaults):
            self.predicates.append(Predicate(entry, self._parameters, "action", "real" if is_real else "int", default))

    def constraints(self, counts: Counts, mask: Any) -> list[Json]:
        grounds = enumerate(self._grounds(counts))
        return [within([ground], *self._bounds[index % len(self._bounds)]) for index, ground in grounds]

    def value(self, counts: Counts, mask: Any, chosen: Mapping[str, Any]) -> Any:
        entries = [chosen.get(one, self._defaults[i % len(self._names)]) for i, one in enumerate(self._grounds(counts))]
        cut = [min(max(entry, low), high) for entry, (low, high) in zip(entries, itertools.cycle(self._limits))]
        return self._array(cut, self._defaults, "float32")

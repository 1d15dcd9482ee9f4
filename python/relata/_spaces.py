"""What Gymnasium's spaces hold. They are told apart by their attributes, so that Gymnasium need not be imported."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from relata._values import flat, numpy

# Each is a predicate, with weights of its own.
_MOST_ENTRIES = 4096


def is_composite(space: Any) -> bool:
    return hasattr(space, "spaces") and type(space).__name__ != "OneOf"


def parts(space: Any, name: str) -> Iterator[tuple[Any, Any, str]]:
    """The key, the space and the name of each part of a Dict or a Tuple."""
    for key, part in space.spaces.items() if isinstance(space.spaces, Mapping) else enumerate(space.spaces):
        # Escaped, so that two keys never give one name.
        yield key, part, name + "." + re.sub(r"[^\w-]", lambda odd: f"%{ord(odd.group()):02x}", str(key))


def shape(space: Any) -> tuple[int, ...]:
    if hasattr(space, "nvec"):
        return tuple(numpy().shape(space.nvec))
    if hasattr(space, "low"):
        return tuple(space.shape)
    if hasattr(space, "n"):
        return () if hasattr(space, "start") else tuple(flat(space.n))
    raise ValueError(f"the space {type(space).__name__} has no facts of its own here; give your Relations")


def check_size(count: int, name: str) -> None:
    if count > _MOST_ENTRIES:
        raise ValueError(f"{name} passes the limit of {_MOST_ENTRIES} entries; give your Relations")


def entry_names(name: str, axes: tuple[int, ...]) -> list[str]:
    check_size(math.prod(axes), name)
    return [f"{name}.{index}" for index in range(math.prod(axes))] if axes else [name]


def choices(space: Any) -> list[range] | None:
    """Each entry's values, if the space is Discrete or MultiDiscrete."""
    if not hasattr(space, "start"):
        return None
    counts = space.nvec if hasattr(space, "nvec") else space.n
    starts = numpy().broadcast_to(space.start, numpy().shape(counts))
    return [range(start, start + count) for start, count in zip(flat(starts), flat(counts))]


def object_name(kind: str, index: int) -> str:
    return f"{kind}-{index}"


def batch_size(space: Any, observation: Any) -> int | None:
    """How many observations a vector of environments has given as one; None if it is a single one."""
    if is_composite(space):
        sizes = (batch_size(part, observation[key]) for key, part, _ in parts(space, ""))
        return next((size for size in sizes if size is not None), None)
    if hasattr(space, "node_space"):
        return None if hasattr(observation, "nodes") else len(observation)
    axes = getattr(space, "shape", None)
    return len(observation) if axes is not None and numpy().ndim(observation) == len(axes) + 1 else None

"""How an environment looks as objects and facts."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Fact = tuple[str, ...]
"""A predicate's name and its arguments, such as `("at", "robot1", "door")`."""


@dataclass(frozen=True)
class Predicate:
    """`role` is "state", "constant" or "action", and `range` is "bool", "int", "real" or a type."""

    name: str
    parameters: Sequence[str] = ()
    role: str = "state"
    range: str = "bool"
    default: Any = None


class Relations(ABC):
    """Subclass it to give `learn` or `serve` your own objects and predicates. It is made once for each environment."""

    predicates: Sequence[Predicate] = ()
    """The same for all instances."""

    enums: Mapping[str, Sequence[str]] = {}
    """The types whose values are the same in all instances, with those values."""

    max_actions: int | None = 1
    """How many ground actions may be taken at once; None for any number."""

    info: Mapping[str, Any] = {}
    """What came with the observation that the methods are asked about."""

    def __init__(self, env: Any) -> None:
        self.env = env

    def objects(self) -> Mapping[str, Iterable[str]]:
        """The names of each type's objects. It is asked after each reset."""
        return {}

    @abstractmethod
    def facts(self, observation: Any) -> Mapping[Fact, Any]:
        """With the constants. False ones may be left out."""

    @abstractmethod
    def action(self, chosen: Mapping[Fact, Any]) -> Any:
        """What to step the environment with, given the ground actions that leave their defaults. There may be none."""

    def bounds(self) -> Mapping[Fact, tuple[float, float]]:
        """Of numeric ground actions. It is asked after each reset."""
        return {}

    def legal(self, observation: Any) -> Iterable[Fact] | None:
        """The only ground actions that may be taken now; None for all."""
        return None

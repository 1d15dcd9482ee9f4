"""Relata's simulator for other learners. Gymnasium is imported only when this is used."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from relata._command import Location

if TYPE_CHECKING:
    from relata._envs import RelataEnv, RelataVectorEnv


def make(domain: Location, instance: Location | int | None = None, **options: Any) -> RelataEnv:
    """A `gymnasium.Env` of an RDDL or PDDL instance. Both are files or the command's names."""
    from relata._envs import RelataEnv

    return RelataEnv(domain, instance, **options)


def make_vec(
    domain: Location, instance: Location | int | None = None, num_envs: int = 1, **options: Any
) -> RelataVectorEnv:
    """A `gymnasium.vector.VectorEnv` of so many, which all step in one exchange."""
    from relata._envs import RelataVectorEnv

    return RelataVectorEnv(domain, instance, num_envs, **options)

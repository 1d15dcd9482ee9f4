"""The pieces of the line protocol."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from relata._relations import Fact, Predicate
from relata._values import plain

Json = dict[str, Any]

_NAME = re.compile(r'"((?:[^"]|"")*)"|([^(),"]+)')


def model(predicates: Sequence[Predicate], enums: Mapping[str, Sequence[str]], types: Iterable[str] = ()) -> Json:
    named = [*types, *(kind for predicate in predicates for kind in (*predicate.parameters, predicate.range))]
    return {
        "formatVersion": 1,
        "types": [kind for kind in dict.fromkeys(named) if kind not in ("bool", "int", "real", *enums)],
        "enums": {kind: list(values) for kind, values in enums.items()},
        "predicates": [
            {key: plain(value) for key, value in vars(predicate).items() if value is not None}
            for predicate in predicates
        ],
    }


def within(terms: Iterable[str | Json], low: float, high: float) -> Json:
    """The constraint on a sum of ground actions, or of other constraints that count 1 where they hold."""
    limits = {key: plain(limit) for key, limit in (("from", low), ("to", high)) if math.isfinite(limit)}
    return {"sum": [[1, term] for term in terms], **limits}


def write(fact: Fact) -> str:
    """Every name is quoted, as in CSV, so it may hold anything."""
    parts = (fact,) if isinstance(fact, str) else fact
    name, *arguments = ('"' + str(part).replace('"', '""') + '"' for part in parts)
    return f"{name}({','.join(arguments)})" if arguments else name


def parse(text: str) -> Fact:
    return tuple(bare or quoted.replace('""', '"') for quoted, bare in _NAME.findall(text))

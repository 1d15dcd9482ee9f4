"""An environment's side of the line protocol."""

from __future__ import annotations

import contextlib
import json
import math
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import IO, Any

from relata._relations import Fact, Relations
from relata._spaces import Spaces
from relata._values import plain

_NAME = re.compile(r'"((?:[^"]|"")*)"|([^(),"]+)')


def serve(make: Callable[[str], Any], relations: Callable[[Any], Relations] | None = None) -> None:
    """Answers `relata train --env-command` until its input ends.

    `make` gives a Gymnasium environment for an instance's name. `relations` is a subclass of `Relations`; without one,
    the facts and actions follow the environment's spaces. Meanwhile, whatever else is printed goes to standard error.
    """
    with _own_output() as answers, contextlib.closing(_Server(make, relations or Spaces)) as server:
        for line in sys.stdin.buffer:
            try:
                answer = json.dumps(server.answer(json.loads(line)))
            except Exception as error:
                traceback.print_exc()
                answer = json.dumps({"error": f"{type(error).__name__}: {error}"})
            print(answer, file=answers, flush=True)


@contextlib.contextmanager
def _own_output() -> Iterator[IO[str]]:
    sys.stdout.flush()
    with os.fdopen(os.dup(1), "w", encoding="utf-8") as own:
        # Ends a line that an import left open.
        print(file=own)
        os.dup2(2, 1)
        try:
            yield own
        finally:
            sys.stdout.flush()
            os.dup2(own.fileno(), 1)


class _Server:
    def __init__(self, make: Callable[[str], Any], relations: Callable[[Any], Relations]) -> None:
        self._make = make
        self._relations = relations
        self._instance = os.environ.get("RELATA_INSTANCE", "1")
        self._views: dict[str, Relations] = {}
        self._steps_left: int | None = None
        self._constraints: list[dict[str, Any]] = []

    def close(self) -> None:
        for view in self._views.values():
            getattr(view.env, "close", lambda: None)()

    def answer(self, request: Mapping[str, Any]) -> dict[str, Any]:
        self._instance = request.get("instance", self._instance)
        if self._instance not in self._views:
            self._views[self._instance] = self._relations(self._make(self._instance))
        view = self._views[self._instance]
        if request["type"] == "describe":
            return _model(view)
        return self._reset(view, request["seed"]) if request["type"] == "reset" else self._step(view, request["action"])

    def _reset(self, view: Relations, seed: int) -> dict[str, Any]:
        observation, _ = view.env.reset(seed=seed)
        self._steps_left = plain(getattr(getattr(view.env, "spec", None), "max_episode_steps", None))
        self._constraints = [_between(action, *limits) for action, limits in view.bounds().items()]
        objects = {str(name): kind for kind, names in view.objects().items() for name in names}
        return {"objects": objects, **self._observe(view, observation)}

    def _step(self, view: Relations, action: Mapping[str, Any]) -> dict[str, Any]:
        chosen = {_parse(name): value for name, value in action.items()}
        observation, reward, terminated, truncated, _ = view.env.step(view.action(chosen))
        if self._steps_left is not None:
            self._steps_left -= 1
        ending = {**_earned(reward), "terminated": bool(terminated), "truncated": bool(truncated)}
        return {**ending, **self._observe(view, observation)}

    def _observe(self, view: Relations, observation: Any) -> dict[str, Any]:
        legal = view.legal(observation)
        return {
            "facts": {_write(fact): plain(value) for fact, value in view.facts(observation).items()},
            "stepsLeft": self._steps_left,
            "maxActions": "any" if view.max_actions is None else view.max_actions,
            "constraints": self._constraints,
            "legal": None if legal is None else [_write(action) for action in legal],
        }


def _earned(reward: Any) -> dict[str, Any]:
    if isinstance(reward, Mapping):
        return {"rewards": {str(name): plain(float(plain(part))) for name, part in reward.items()}}
    return {"reward": plain(float(plain(reward)))}


def _model(view: Relations) -> dict[str, Any]:
    named = [kind for predicate in view.predicates for kind in (*predicate.parameters, predicate.range)]
    return {
        "formatVersion": 1,
        "types": [kind for kind in dict.fromkeys(named) if kind not in ("bool", "int", "real", *view.enums)],
        "enums": {kind: list(values) for kind, values in view.enums.items()},
        "predicates": [
            {key: plain(value) for key, value in vars(predicate).items() if value is not None}
            for predicate in view.predicates
        ],
    }


def _between(action: Fact, low: float, high: float) -> dict[str, Any]:
    limits = {key: plain(limit) for key, limit in (("from", low), ("to", high)) if math.isfinite(limit)}
    return {"sum": [[1, _write(action)]], **limits}


def _write(fact: Fact) -> str:
    """Every name is quoted, as in CSV, so it may hold anything."""
    parts = (fact,) if isinstance(fact, str) else fact
    name, *arguments = ('"' + str(part).replace('"', '""') + '"' for part in parts)
    return f"{name}({','.join(arguments)})" if arguments else name


def _parse(text: str) -> Fact:
    return tuple(bare or quoted.replace('""', '"') for quoted, bare in _NAME.findall(text))

"""An environment's side of the line protocol."""

from __future__ import annotations

import contextlib
import json
import os
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import IO, Any

from relata._alignment import align, mask_in
from relata._relations import Relations
from relata._values import plain
from relata._views import RelationsView, SpacesView, View, horizon_of
from relata._wire import Json


def serve(make: Callable[[str], Any], relations: Callable[[Any], Relations] | None = None) -> None:
    """Answers `relata train --env-command` until its input ends.

    `make` gives a Gymnasium environment for an instance's name. `relations` is a subclass of `Relations`; without one,
    the facts and actions follow the environment's spaces. Meanwhile, whatever else is printed goes to standard error.
    """
    server = Server(make, relations, [os.environ.get("RELATA_INSTANCE", "1")])
    with _own_output() as answers, contextlib.closing(server):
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


class Server:
    """Keeps an environment for each episode in progress. The `instances` show how actions go by objects."""

    def __init__(
        self, make: Callable[[str], Any], relations: Callable[[Any], Relations] | None, instances: Sequence[str]
    ) -> None:
        self._make, self._relations, self._instances = make, relations, instances
        self._envs: dict[tuple[int, str], Any] = {}
        self._plays: dict[tuple[int, str], _Play] = {}
        self._playing: dict[int, str] = {}
        self.over: dict[str, str] | None = None

    def close(self) -> None:
        for env in self._envs.values():
            getattr(env, "close", lambda: None)()

    def answer(self, request: Mapping[str, Any]) -> Json:
        number = request.get("environment", 0)
        self._playing[number] = request.get("instance", self._playing.get(number, self._instances[0]))
        key = number, self._playing[number]
        if key not in self._plays:
            self._plays[key] = _Play(self._env(key), self._view(self._env(key)))
        play = self._plays[key]
        if request["type"] == "describe":
            return play.view.model()
        return play.reset(request["seed"]) if request["type"] == "reset" else play.step(request["action"])

    def _env(self, key: tuple[int, str]) -> Any:
        if key not in self._envs:
            env = self._make(key[1])
            others = (other for (number, _), other in self._envs.items() if number != key[0])
            if any(getattr(env, "unwrapped", env) is getattr(other, "unwrapped", other) for other in others):
                raise ValueError("the function gave the same environment twice; it must make a new one at each call")
            self._envs[key] = env
        return self._envs[key]

    def _view(self, env: Any) -> View:
        if self._relations:
            return RelationsView(self._relations(env))
        if self.over is None:
            self.over = align(self._env((0, instance)) for instance in self._instances)
        return SpacesView(env, self.over)


class _Play:
    def __init__(self, env: Any, view: View) -> None:
        self._env, self.view = env, view
        self._steps_left: int | None = None

    def reset(self, seed: int) -> Json:
        observation, info = self._env.reset(seed=seed)
        self._steps_left = horizon_of(self._env)
        return {**self.view.observe(observation, info, mask_in(self._env, info), True), "stepsLeft": self._steps_left}

    def step(self, action: Mapping[str, Any]) -> Json:
        observation, reward, terminated, truncated, info = self._env.step(self.view.action(action))
        if self._steps_left is not None:
            self._steps_left -= 1
        line = self.view.observe(observation, info, None if terminated else mask_in(self._env, info), False)
        line.update(_earned(reward), stepsLeft=self._steps_left, terminated=bool(terminated), truncated=bool(truncated))
        return line


def _earned(reward: Any) -> Json:
    if isinstance(reward, Mapping):
        return {"rewards": {str(name): plain(float(plain(part))) for name, part in reward.items()}}
    return {"reward": plain(float(plain(reward)))}

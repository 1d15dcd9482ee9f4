"""An agent for pyRDDLGym."""

from __future__ import annotations

import contextlib
import json
import statistics
import subprocess
import tempfile
import weakref
from collections.abc import Mapping
from typing import IO, Any, cast

from relata._command import Location, RelataError, command_line, end, failure
from relata._values import plain


class RddlAgent:
    """Plays in pyRDDLGym, or wherever states are dicts by its names. Close it, or use it in a `with`.

    `agent` is a run folder, an agent file, "replan" or "search". `domain` and `instance` are the environment's, as
    files or as the command's names. Other keywords are options of `relata act`, such as `search_ms` or `seed`.
    """

    use_tensor_obs = False

    def __init__(self, agent: Location, domain: Location, instance: Location | int, **options: Any) -> None:
        words = command_line("act", [agent, domain], {"instances": instance, **options})
        self._step = 0
        self._messages = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace")
        self._process = subprocess.Popen(
            words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._messages, encoding="utf-8"
        )
        self._close = weakref.finalize(self, _release, self._process, self._messages)
        # Even the answer to an empty line shows that the files were read.
        self._ask({})

    def __enter__(self) -> RddlAgent:
        return self

    def __exit__(self, *cause: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the agent's process."""
        self._close()

    def reset(self) -> None:
        """Call it before each episode: the agent goes by the steps that are left, and may have a memory."""
        self._step = 0

    def sample_action(self, state: Mapping[str, Any]) -> dict[str, Any]:
        """The ground actions that leave their defaults in the episode's next step."""
        answer = self._ask({"facts": {name: plain(value) for name, value in state.items()}, "step": self._step})
        if "error" in answer:
            late = answer["error"].startswith("step ")
            raise RelataError(answer["error"] + ("; call reset() before each episode" if late else ""))
        self._step += 1
        return {
            _ground_name(action): value.removeprefix("@") if isinstance(value, str) else value
            for action, value in answer["action"].items()
        }

    def evaluate(
        self, env: Any, episodes: int = 1, verbose: bool = False, render: bool = False, seed: int | None = None
    ) -> dict[str, float]:
        """The mean, median, min, max and std of the discounted returns. Only the first episode is seeded."""
        returns = []
        for episode in range(episodes):
            returns.append(self._play(env, seed if episode == 0 else None, render))
            if verbose:
                print(f"episode {episode + 1}: return {returns[-1]}")
        return {
            "mean": statistics.fmean(returns),
            "median": statistics.median(returns),
            "min": min(returns),
            "max": max(returns),
            "std": statistics.pstdev(returns),
        }

    def _play(self, env: Any, seed: int | None, render: bool) -> float:
        self.reset()
        state, _ = env.reset(seed=seed)
        total = 0.0
        for step in range(env.horizon):
            if render:
                env.render()
            state, reward, terminated, truncated, _ = env.step(self.sample_action(state))
            total += float(plain(reward)) * float(env.discount) ** step
            if terminated or truncated:
                break
        return total

    def _ask(self, line: Mapping[str, Any]) -> dict[str, Any]:
        if not self._close.alive:
            raise RelataError("the agent is closed")
        text = json.dumps(line)
        try:
            with contextlib.suppress(BrokenPipeError):
                print(text, file=self._process.stdin, flush=True)
            answer = cast(IO[str], self._process.stdout).readline()
            if not answer:
                exit_code = self._process.wait()
                self._messages.seek(0)
                raise failure(exit_code, self._messages.read())
        except BaseException:
            # After an interruption, the next answer would be to this line.
            self.close()
            raise
        return dict(json.loads(answer))


def _ground_name(action: str) -> str:
    """From `move(a,@up)` to `move___a__up`."""
    predicate, _, arguments = action.removesuffix(")").partition("(")
    return f"{predicate}___{arguments.replace('@', '').replace(',', '__')}" if arguments else predicate


def _release(process: subprocess.Popen[str], messages: IO[str]) -> None:
    end(process)
    for stream in (process.stdin, process.stdout, messages):
        with contextlib.suppress(BrokenPipeError):
            cast(IO[str], stream).close()

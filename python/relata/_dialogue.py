"""A command that stays, and answers each line of JSON with one."""

from __future__ import annotations

import contextlib
import json
import subprocess
import tempfile
import weakref
from collections.abc import Mapping
from typing import IO, Any, TypeVar, cast

from relata._command import RelataError, end, environment, failure
from relata._wire import Json

_Self = TypeVar("_Self")


class Dialogue:
    """Its process ends when this is closed or collected, or with Python."""

    def __init__(self, words: list[str]) -> None:
        self._messages = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace")
        # In a session of its own, since Ctrl-C in a notebook's other cell must not end it.
        self._process = subprocess.Popen(
            words,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._messages,
            encoding="utf-8",
            env=environment(),
            start_new_session=True,
        )
        self.close = weakref.finalize(self, _release, self._process, self._messages)
        self.description = self.ask({"type": "describe"})

    def ask(self, line: Mapping[str, Any]) -> Json:
        if not self.close.alive:
            raise RelataError("this was closed, or interrupted in the middle of a step")
        text = json.dumps(line)
        try:
            answer: Json = json.loads(self._exchange(text))
        except BaseException:
            # After an interruption, the next answer could be to this line.
            self.close()
            raise
        if "error" in answer:
            raise RelataError(answer["error"])
        return answer

    def _exchange(self, text: str) -> str:
        with contextlib.suppress(BrokenPipeError):
            print(text, file=self._process.stdin, flush=True)
        answer = cast(IO[str], self._process.stdout).readline()
        if not answer:
            exit_code = self._process.wait()
            self._messages.seek(0)
            raise failure(exit_code, self._messages.read())
        return answer


class AgentProcess:
    """An agent that `relata act` plays. Close it, or use it in a `with`."""

    def __init__(self, words: list[str]) -> None:
        self._dialogue = Dialogue(words)

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *cause: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the agent's process."""
        self._dialogue.close()


def _release(process: subprocess.Popen[str], messages: IO[str]) -> None:
    end(process)
    for stream in (process.stdin, process.stdout, messages):
        with contextlib.suppress(BrokenPipeError):
            cast(IO[str], stream).close()

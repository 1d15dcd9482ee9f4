"""Training on environments that live in the caller's process."""

from __future__ import annotations

import contextlib
import importlib
import io
import itertools
import json
import shutil
import signal
import statistics
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, Any, cast

from relata._command import Location, end, environment, failure, train_line
from relata._model import Model
from relata._relations import Relations
from relata._server import Server
from relata._wire import Json

_MOST_PROBED = 8


def learn(
    make: Callable[..., Any] | str,
    *,
    out: Location | None = None,
    relations: Callable[[Any], Relations] | None = None,
    instances: Sequence[Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    verbose: bool = True,
    **options: Any,
) -> Model:
    """Trains on the Gymnasium environments that `make` gives, or on those of an id such as "CartPole-v1".

    Given a list of `instances`, `make` takes one of them, or of those in `test`. Without `relations`, the facts and
    actions follow the spaces. Other keywords are options of `relata train`, such as `steps`, `minutes`, `seed` and
    `resume`. Ctrl-C saves the agent so far, and then raises KeyboardInterrupt.
    """
    if not isinstance(make, str) and not callable(make):
        raise TypeError("learn takes a function that makes an environment, such as lambda: gymnasium.make(...)")
    tests = options.pop("test", None) or []
    if isinstance(instances, str) or isinstance(tests, str) or (tests and not instances):
        raise TypeError("instances and test must be lists of what the function takes")
    by_name = {_name(instance): instance for instance in (*(instances or ()), *tests)}

    def make_env(name: str) -> Any:
        if isinstance(make, str):
            return importlib.import_module("gymnasium").make(make)
        return make(by_name[name]) if instances else make()

    names = [_name(instance) for instance in instances or ["1"]]
    if out is None and not options.get("resume"):
        out = next(path for path in (Path("runs", f"environment-{n}") for n in itertools.count(1)) if not path.exists())
    given = {"env_command": "-", "instances": names, "test": [_name(test) for test in tests] or None, "out": out}
    probed = names[:: 1 + (len(names) - 1) // _MOST_PROBED]
    with contextlib.closing(Server(make_env, relations, probed)) as server:
        result = _train(train_line(None, settings, {**options, **given}), server, verbose)
    model = Model(cast(Location, out), make_env(names[0]), relations, is_played=False)
    model.result = result
    model.score = statistics.fmean(test["meanReturn"] for test in result["test"])
    return model


def _name(instance: Any) -> str:
    """The command would split it at a comma, and take "3-5" for a range."""
    return str(instance).replace(",", ";").replace("-", "_").strip()


def _train(words: list[str], server: Server, verbose: bool) -> Json:
    messages: list[str] = []
    shows_bar = sys.stderr.isatty() or "ipykernel" in sys.modules
    columns = {"RELATA_COLUMNS": str(shutil.get_terminal_size((100, 0)).columns)} if shows_bar else {}
    pipe = subprocess.PIPE
    process = subprocess.Popen(
        words, stdin=pipe, stdout=pipe, stderr=pipe, env={**environment(), **columns}, start_new_session=True
    )
    answers, requests = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
    relay = threading.Thread(target=_relay, args=(process.stderr, messages, verbose), daemon=True)
    relay.start()
    result = None
    try:
        with _stopping_gently(process):
            for line in requests:
                message = json.loads(line)
                if isinstance(message, list):
                    _send(answers, json.dumps([server.answer(request) for request in message]))
                else:
                    result = message
            process.wait()
    finally:
        for stream in (answers, requests):
            with contextlib.suppress(BrokenPipeError):
                stream.close()
        end(process)
        relay.join()
    if process.returncode != 0 or result is None:
        raise failure(process.returncode, "".join(messages))
    return dict(result)


def _send(answers: IO[bytes], text: str) -> None:
    # If the command has failed, its message follows.
    with contextlib.suppress(BrokenPipeError):
        answers.write(text.encode() + b"\n")
        answers.flush()


def _relay(stream: IO[bytes], messages: list[str], verbose: bool) -> None:
    # A progress bar's lines end in a carriage return.
    with io.TextIOWrapper(stream, encoding="utf-8", errors="replace", newline="") as lines:
        for line in lines:
            messages.append(line)
            # The command's last word becomes an exception.
            verbose = verbose and not line.startswith("relata: ")
            if verbose:
                print(line, end="", file=sys.stderr, flush=True)


@contextlib.contextmanager
def _stopping_gently(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """At a first Ctrl-C, the environments go on until the run has saved its agent."""
    is_own = threading.current_thread() is threading.main_thread()
    if not is_own or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def stop(number: int, frame: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        process.terminate()

    signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        was_stopped = signal.signal(signal.SIGINT, signal.default_int_handler) is not stop
    if was_stopped:
        raise KeyboardInterrupt

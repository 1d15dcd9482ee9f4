"""Runs the `relata` command."""

from __future__ import annotations

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Union

Location = Union[str, "os.PathLike[str]"]

# A wheel has the command, with a Java runtime of its own.
LAUNCHER = Path(__file__).parent / "_runtime" / "bin" / ("relata.bat" if os.name == "nt" else "relata")

# A run that is told to stop ends its round and saves, in up to five seconds.
_PATIENCE_SECONDS = 10


class RelataError(RuntimeError):
    """The command refused or failed. The text is its own message."""


def command_line(name: str, parameters: Iterable[Location | None], options: Mapping[str, Any]) -> list[str]:
    """No shell reads it, and no value can be taken for an option."""
    words = [*program(), name]
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, (list, tuple, range)):
            words.append(f"{flag}={','.join(map(_text, value))}")
        elif value is not None and value is not False:
            words.append(f"{flag}={_text(value)}")
    return [*words, "--", *(_text(parameter) for parameter in parameters if parameter is not None)]


def _text(value: Any) -> str:
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)


def program() -> list[str]:
    if LAUNCHER.exists() and not os.environ.get("RELATA_COMMAND"):
        return [str(LAUNCHER)]
    named = os.environ.get("RELATA_COMMAND") or "relata"
    words = [named] if shutil.which(named) else shlex.split(named)
    found = shutil.which(words[0]) if words else None
    if found is None:
        raise RelataError(f"there is no command '{named}'; put relata on the PATH, or its path in RELATA_COMMAND")
    return [found, *words[1:]]


def environment() -> dict[str, str]:
    """The launcher needs the system's shell, also where the PATH is only a virtual environment's."""
    return {**os.environ, "PATH": os.environ.get("PATH", "") + os.pathsep + os.defpath}


def failure(exit_code: int, messages: str) -> RelataError:
    """With the command's last word, and without the progress before it."""
    _, lead, last = ("\n" + messages).rpartition("\nrelata: ")
    return RelataError((last if lead else f"relata ended with exit code {exit_code}\n{messages[-2000:]}").strip())


def end(process: subprocess.Popen[Any]) -> None:
    """Returns once the process is gone, however that has to come about."""
    try:
        process.terminate()
        process.wait(_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def _run(words: list[str], verbose: bool) -> dict[str, Any]:
    messages = []
    with tempfile.TemporaryFile() as output, subprocess.Popen(
        words,
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        env=environment(),
    ) as process:
        try:
            for line in process.stderr or ():
                messages.append(line)
                if verbose:
                    sys.stderr.write(line)
            process.wait()
        finally:
            end(process)
        if process.returncode != 0:
            raise failure(process.returncode, "".join(messages))
        output.seek(0)
        return dict(json.load(output))


def train(
    domain: Location | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    verbose: bool = False,
    **options: Any,
) -> dict[str, Any]:
    """Runs `relata train`, and returns its JSON.

    Each keyword is an option: `env_command="..."` is `--env-command ...`, a list is joined by commas, and True is a
    flag. `settings` has dotted keys, as for `--set`. With `verbose`, its progress goes to standard error.
    """
    return _run(train_line(domain, settings, options), verbose)


def train_line(domain: Location | None, settings: Mapping[str, Any] | None, options: Mapping[str, Any]) -> list[str]:
    words = command_line("train", [domain], {**options, "json": True})
    at = words.index("--json")
    words[at:at] = [f"--set={key}={json.dumps(value)}" for key, value in (settings or {}).items()]
    return words


def evaluate(
    agent: Location, domain: Location | None = None, *, verbose: bool = False, **options: Any
) -> dict[str, Any]:
    """Runs `relata evaluate`, and returns its JSON. The keywords are as for `train`."""
    return _run(command_line("evaluate", [agent, domain], {**options, "json": True}), verbose)

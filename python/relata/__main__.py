"""The `relata` command of a wheel, and `python -m relata`."""

from __future__ import annotations

import os
import subprocess
import sys

from relata._command import RelataError, environment, program


def main() -> None:
    try:
        words = [*program(), *sys.argv[1:]]
    except RelataError as error:
        sys.exit(f"relata: {error}")
    variables = environment()
    # It may name this very script.
    variables.pop("RELATA_COMMAND", None)
    if os.name == "nt":
        sys.exit(subprocess.call(words, env=variables))
    os.execve(words[0], words, variables)


if __name__ == "__main__":
    main()

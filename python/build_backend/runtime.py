"""Builds the command that a wheel holds: the launcher, the jars and a small Java runtime."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]

_MODULES = (
    "java.desktop,java.logging,java.management,java.naming,java.net.http,java.sql,java.xml,"
    "jdk.crypto.ec,jdk.incubator.vector,jdk.management,jdk.unsupported,jdk.zipfs"
)
_WITHOUT = "or install the package alone with --config-settings runtime=no, and put the command in RELATA_COMMAND"


def build(folder: Path) -> None:
    maven, jlink = _tool("mvn", "Maven"), _tool("jlink", "a JDK, 17 or later")
    target = CHECKOUT / "cli" / "target"
    # Maven leaves the jars of earlier builds there. Without its stamp, ./relata builds again.
    (target / "launcher.stamp").unlink(missing_ok=True)
    shutil.rmtree(target / "lib", ignore_errors=True)
    _run(maven, "-B", "-q", "-Dquick", "-Pclass-list", "-Dmaven.test.skip", "-pl", "cli", "-am", "package")

    shutil.copytree(CHECKOUT / "cli" / "src" / "dist" / "bin", folder / "bin")
    shutil.copy(target / "classes.lst", folder / "bin")
    # The first run writes these. Being in the wheel, they go when it is uninstalled.
    (folder / "bin" / "classes.jsa").touch()
    (folder / "bin" / "classes.key").touch()
    shutil.copytree(target / "lib", folder / "lib", ignore=shutil.ignore_patterns("pytorch-*"))
    for jar in target.glob("relata-cli-*[0-9].jar"):
        shutil.copy(jar, folder / "lib")
    # On Linux, stripping native code needs objcopy.
    strip = "--strip-debug" if shutil.which("objcopy") else "--strip-java-debug-attributes"
    _run(jlink, f"--add-modules={_MODULES}", strip, "--no-header-files", "--no-man-pages", f"--output={folder / 'jre'}")


def _tool(name: str, what: str) -> str:
    home = os.environ.get("JAVA_HOME")
    found = (shutil.which(name, path=os.path.join(home, "bin")) if home else None) or shutil.which(name)
    if found is None:
        sys.exit(f"relata: building the wheel needs {what}, but there is no {name}. Install that, {_WITHOUT}")
    return found


def _run(*words: str) -> None:
    if subprocess.call(words, cwd=CHECKOUT, stdin=subprocess.DEVNULL) != 0:
        sys.exit(f"relata: {words[0]} failed, as shown above. The build needs a JDK, 17 or later")

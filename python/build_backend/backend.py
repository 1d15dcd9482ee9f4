"""The package's build backend (PEP 517 and 660). It needs nothing from an index, so pip builds wherever Maven does."""

from __future__ import annotations

import base64
import hashlib
import sysconfig
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

import runtime

_SOURCE = Path(__file__).resolve().parents[1]
_METADATA = """\
Metadata-Version: 2.1
Name: relata
Version: {version}
Summary: Reinforcement learning over relational states: one policy for every instance, at any size
Classifier: License :: OSI Approved :: Apache Software License
Classifier: Typing :: Typed
Requires-Python: >=3.9
"""


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    """With the setting runtime=no, it has no command, and so needs no Java."""
    files = {f"relata/{file.name}": file for file in (_SOURCE / "relata").iterdir() if file.is_file()}
    if (config_settings or {}).get("runtime") == "no":
        return _write(wheel_directory, "any", files, {})
    with tempfile.TemporaryDirectory() as folder:
        runtime.build(Path(folder))
        built = (file for file in Path(folder).rglob("*") if file.is_file())
        files.update({f"relata/_runtime/{file.relative_to(folder).as_posix()}": file for file in built})
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        scripts = "[console_scripts]\nrelata = relata.__main__:main\n"
        return _write(wheel_directory, platform, files, {f"{_info()}/entry_points.txt": scripts})


def build_editable(
    wheel_directory: str, config_settings: Mapping[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    """The package alone, from the checkout."""
    return _write(wheel_directory, "any", {}, {"relata.pth": f"{_SOURCE}\n"})


def _version() -> str:
    return ElementTree.parse(runtime.CHECKOUT / "pom.xml").findtext("{*}version", "0")


def _info() -> str:
    return f"relata-{_version()}.dist-info"


def _write(folder: str, platform: str, files: Mapping[str, Path], texts: Mapping[str, str]) -> str:
    tag = f"py3-none-{platform}"
    name = f"relata-{_version()}-{tag}.whl"
    is_pure = str(platform == "any").lower()
    with zipfile.ZipFile(Path(folder, name), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
        for path, file in sorted({**files, f"{_info()}/LICENSE": runtime.CHECKOUT / "LICENSE"}.items()):
            wheel.write(file, path)
        for path, text in texts.items():
            wheel.writestr(path, text)
        wheel.writestr(f"{_info()}/METADATA", _METADATA.format(version=_version()))
        wheel.writestr(f"{_info()}/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: {is_pure}\nTag: {tag}\n")
        rows = [f"{entry.filename},sha256={_digest(wheel.read(entry))},{entry.file_size}" for entry in wheel.infolist()]
        wheel.writestr(f"{_info()}/RECORD", "\n".join([*rows, f"{_info()}/RECORD,,", ""]))
    return name


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()

"""Python's and NumPy's values as JSON's."""

from __future__ import annotations

import importlib
import json
import math
from typing import Any


def plain(value: Any) -> Any:
    """A NumPy scalar, or an array of one entry, as Python's own. JSON has no infinity, so that is text."""
    own = value.item() if hasattr(value, "item") else value
    return json.dumps(own) if isinstance(own, float) and not math.isfinite(own) else own


def numpy() -> Any:
    """Whoever has a space or an array has NumPy too. The package itself does not need it."""
    return importlib.import_module("numpy")


def flat(value: Any) -> list[Any]:
    return list(numpy().asarray(value).ravel().tolist())

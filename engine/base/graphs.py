"""networkx, imported at its first use. The import takes a tenth of a second, which many commands can do without."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    """Returns networkx's function or class of this name."""
    if name.startswith("__"):
        raise AttributeError(name)
    return getattr(import_module("networkx"), name)

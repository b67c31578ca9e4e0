"""networkx, which takes a tenth of a second to import. A solve does that while DuckDB loads the plant."""

import sys
import threading
from importlib import import_module
from typing import Any


def import_beside() -> None:
    if "networkx" not in sys.modules:
        threading.Thread(target=import_module, args=("networkx",)).start()


def __getattr__(name: str) -> Any:
    """Any of its names. The first waits for the import."""
    if name.startswith("__"):
        raise AttributeError(name)
    return getattr(import_module("networkx"), name)

"""Run a kernel in the interpreter while that is quicker than loading Numba, and compiled after that.

Kernels never allocate: their callers hand them every array. That lets Numba drop reference counting, which would
otherwise cost more than the work, and keeps compiling short. Both ways of running must give the same result, so
kernels keep their integers well inside 64 bits.
"""

import hashlib
import threading
import time
import types
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine import progress
from engine.clock import FAR as FAR
from engine.clock import NEVER as NEVER

Ints = NDArray[np.int64]

P = ParamSpec("P")
R = TypeVar("R")

_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_unregistered: list[tuple[Callable[..., Any], bool]] = []
_kernels: list["Kernel[..., Any]"] = []
_lock = threading.RLock()
_compiling_seconds = 0.0


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call this function."""
    _unregistered.append((function, False))
    return function


def inline(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call this small function at no cost."""
    _unregistered.append((function, True))
    return function


class Kernel(Generic[P, R]):
    """An entry point from Python. It releases the GIL when compiled."""

    def __init__(self, function: Callable[P, R], patience: int) -> None:
        self.function = function
        self.patience = patience
        self.interpreted_rows = 0
        self._dispatcher: Any = None
        _kernels.append(self)

    def on(self, rows: int) -> Callable[P, R]:
        """The quicker way to run over this many rows."""
        self.interpreted_rows += rows
        return self.compiled if self._dispatcher or self.interpreted_rows > self.patience else self.function

    def compiled(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Run compiled, loading or compiling first if need be."""
        global _compiling_seconds
        with _lock:
            if self._dispatcher is None:
                began, dispatcher = time.monotonic(), _jit(self.function)
                dispatcher.compile(tuple(map(_numba().typeof, args)))
                self._dispatcher = dispatcher
                _compiling_seconds += time.monotonic() - began
        return self._dispatcher(*args, **kwargs)


def kernel(patience: int = 0) -> Callable[[Callable[P, R]], Kernel[P, R]]:
    """Mark an entry point. `patience` is the number of rows that the interpreter manages in about 0.3 s."""
    return lambda function: Kernel(function, patience)


def start_afresh() -> None:
    """Forget earlier solves, so that many small plants in one process never add up to a wait for the compiler."""
    for each in _kernels:
        each.interpreted_rows = 0


def working_time() -> float:
    """A clock in seconds that stands still while a kernel is compiled or loaded."""
    with _lock:
        return time.monotonic() - _compiling_seconds


def filled(size: int, value: int = 0) -> Ints:
    """A new array for a kernel."""
    return np.full(size, value, np.int64) if value else np.zeros(size, np.int64)


def _jit(function: Callable[..., Any]) -> Any:
    numba = _numba()
    while _unregistered:
        each, forced = _unregistered.pop()
        numba.extending.register_jitable(forceinline=forced, **_OPTIONS)(each)
    # Numba's cache watches only the entry point's own file. A name that covers all kernels keeps it from going stale.
    named = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    named.__qualname__ = f"{function.__name__}_{_source_digest()}"
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(named)
    except RuntimeError:  # No folder for the cache can be written.
        return numba.njit(nogil=True, **_OPTIONS)(named)


@cache
def _numba() -> Any:
    import numba.extending
    from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, _: object) -> None:
            if not self.said:
                self.said = True
                progress.announce("Compiling kernels for this machine. This happens once, and the result is cached.")

        def on_end(self, _: object) -> None:
            """Nothing more to say."""

    event.register("numba:compile", Announcer())
    return numba


@cache
def _source_digest() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:10]

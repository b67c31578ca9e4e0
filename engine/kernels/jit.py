"""A kernel runs in the interpreter until that has cost as much as Numba would, and compiled from then on.

Kernels never allocate: their callers hand them every array. That lets Numba drop reference counting, which would
otherwise cost more than the work. Both ways of running must give the same result, so kernels keep their integers well
inside 64 bits, use no negative index, and slice nothing.
"""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, ParamSpec, TypeVar

from engine.kernels import compiler
from engine.kernels.interpreter import OutOfTime, interpret, rows_in

P = ParamSpec("P")
R = TypeVar("R")

_SECONDS_TO_LOAD = 0.35  # About what it takes to import Numba and load a compiled kernel.
_SECONDS_BEFORE_COMPILING = 4.0  # Compiling takes longer, but only once.
_SECONDS_ONCE_IMPORTED = 0.02
_ROWS_PER_SECOND = 150_000  # No kernel gets through more in the interpreter.

_lock = threading.RLock()
_interpreted_seconds = 0.0
_compiling_seconds = 0.0


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call this function."""
    compiler.register(function, is_inlined=False)
    return function


def inline(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call this function at no cost, for the price of compiling it at each call."""
    compiler.register(function, is_inlined=True)
    return function


class Kernel(Generic[P, R]):
    """An entry point from Python. It releases the GIL when compiled."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.function = function
        self._machine_code: Any = None

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Runs it in whichever way is quicker."""
        global _interpreted_seconds
        if self._machine_code is None and (seconds := self._patience()) > rows_in(args) / _ROWS_PER_SECOND:
            began = time.thread_time()
            try:
                return interpret(self.function, args, seconds)
            except OutOfTime:
                pass
            finally:
                _interpreted_seconds += time.thread_time() - began
        return self.compiled(*args, **kwargs)

    def compiled(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Runs it compiled, loading or compiling first if need be."""
        global _compiling_seconds
        if self._machine_code is None:
            with _lock:
                if self._machine_code is None:
                    began = time.monotonic()
                    self._machine_code = compiler.machine_code(self.function, args)
                    _compiling_seconds += time.monotonic() - began
        return self._machine_code(*args, **kwargs)

    def _patience(self) -> float:
        """For how many more seconds the interpreter is the better bet."""
        if not compiler.is_cached(self.function):
            return _SECONDS_BEFORE_COMPILING - _interpreted_seconds
        return (_SECONDS_ONCE_IMPORTED if "numba" in sys.modules else _SECONDS_TO_LOAD) - _interpreted_seconds


def start_afresh() -> None:
    """Forget earlier solves, so that many small plants in one process never add up to a wait for the compiler."""
    global _interpreted_seconds
    _interpreted_seconds = 0.0


def working_time() -> float:
    """A clock in seconds that stands still while a kernel is compiled or loaded."""
    with _lock:
        return time.monotonic() - _compiling_seconds

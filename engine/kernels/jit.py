"""A kernel runs in the interpreter until that has cost as much as loading or compiling it would, and compiled after.

Kernels never allocate: their callers hand them every array. That lets Numba drop reference counting, which would
otherwise cost more than the work. Both ways of running must give the same result, so kernels keep their integers well
inside 64 bits, use no negative index, slice nothing, and read a grid as `grid[row][column]`. Kernels are compiled from
their annotations: see `layout.py`. A named tuple that holds arrays can be read only by the names of its fields.

Where no machine code can be had, the kernels stay in the interpreter. The plan is the same, but takes much longer.
"""

import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar

from engine.base import progress, threads
from engine.kernels import sources
from engine.kernels.interpreter import OutOfTime, interpret, interpret_within, rows_in
from engine.kernels.layout import MachineWords, arguments_of, results_of
from loaders.base.names import first_line

if TYPE_CHECKING:
    from engine.kernels.machine import MachineCode

P = ParamSpec("P")
R = TypeVar("R")

LOADER = "engine.kernels.machine"  # Once this is imported, no kernel that has machine code runs in the interpreter.
_SECONDS_TO_LOAD = 0.1  # About what it takes to import LLVM and load a compiled kernel.
_SECONDS_BEFORE_COMPILING = 4.0  # Compiling takes longer, but only once.
_ROWS_PER_SECOND = 150_000  # No kernel gets through more in the interpreter.
_BRIEF_ROWS = 5_000  # On no more, a compiled kernel is over before anyone can miss Ctrl-C.


@dataclass
class _TimeSpent:
    """In seconds."""

    interpreting: float = 0.0  # Since the present solve began.
    compiling: float = 0.0  # Since the process began. Loading a compiled kernel counts too.


_lock = threading.RLock()
_has_compiler_failed = threading.Event()  # The program has told the user why, and does not try the compiler again.
_SPENT = _TimeSpent()


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call this function."""
    sources.HELPERS[function] = False
    return function


def inline(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call this function at no cost, for the price of compiling it at each call."""
    sources.HELPERS[function] = True
    return function


class Kernel(Generic[P, R]):
    """An entry point from Python. It releases the GIL when compiled."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.function = sources.KERNELS[sources.name_of(function)] = function
        self._machine_code: MachineCode | None = None
        self._has_failed = False  # No machine code can be had, so there is no need to look again.

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Runs the kernel in the interpreter or as machine code, whichever is quicker."""
        if not self._machine_code and LOADER not in sys.modules:
            with suppress(OutOfTime):
                return self._interpreted(args, _SECONDS_TO_LOAD)
        if not self._load(may_compile=False) and not _has_compiler_failed.is_set():
            with suppress(OutOfTime):
                return self._interpreted(args, _SECONDS_BEFORE_COMPILING)
        return self.compiled(*args, **kwargs)

    def compiled(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Runs the kernel as machine code, which is first loaded or compiled. If that fails, the interpreter runs."""
        machine_code = self._load(may_compile=True)
        if not machine_code:
            return interpret(self.function, args)
        words = MachineWords(arguments_of(self.function), args)
        if words.rows > _BRIEF_ROWS and threading.current_thread() is threading.main_thread():
            result = threads.result_of(threads.beside(partial(machine_code, words)))
        else:
            result = machine_code(words)
        words.write_back()
        return result

    def _interpreted(self, arguments: tuple[Any, ...], patience: float) -> R:
        """Raises OutOfTime once the kernels of this solve have had so many seconds in the interpreter."""
        if (seconds := patience - _SPENT.interpreting) <= rows_in(arguments) / _ROWS_PER_SECOND:
            raise OutOfTime
        MachineWords(arguments_of(self.function), arguments)  # A wrong annotation shows on the smallest plant.
        began = time.thread_time()
        try:
            return interpret_within(seconds, self.function, arguments)
        finally:
            _SPENT.interpreting += time.thread_time() - began

    def _load(self, *, may_compile: bool) -> "MachineCode | None":
        """Returns the machine code, or None if there is none yet or none can be had."""
        if self._machine_code or self._has_failed:
            return self._machine_code
        with _clock_stopped():
            try:
                self._machine_code = self._machine_code or _machine_code_of(self.function, may_compile=may_compile)
            except CancelledError:
                raise
            except Exception as error:  # LLVM, the compiler and the system each fail in ways of their own.
                self._has_failed = True
                _do_without_compiler(error)
            if may_compile and not self._machine_code:
                self._has_failed = True
        return self._machine_code


def _machine_code_of(kernel: sources.Function, *, may_compile: bool) -> "MachineCode | None":
    from engine.kernels import compiler, machine

    code = compiler.stored_code(kernel)
    if not code and may_compile and not _has_compiler_failed.is_set():
        code = compiler.object_code(kernel)
    return machine.MachineCode(code, results_of(kernel)) if code else None


def _do_without_compiler(error: Exception) -> None:
    """Tells the user why there is no machine code, once in a program."""
    if _has_compiler_failed.is_set():
        return
    _has_compiler_failed.set()
    message = (
        f"engine cannot compile or load its kernels. {first_line(error)}. engine goes on in plain Python, which is "
        "much slower. The plan is checked as always. For full speed, run `engine compile` or install engine again."
    )
    if progress.is_shown():
        progress.announce(f"Warning: {message}")
    else:
        warnings.warn(message, RuntimeWarning, stacklevel=1)


def start_afresh() -> None:
    """Forget earlier solves, so that many small plants in one process never add up to a wait for the compiler."""
    _SPENT.interpreting = 0.0


def working_time() -> float:
    """A clock in seconds that stands still while a kernel is compiled or loaded."""
    with _lock:
        return time.monotonic() - _SPENT.compiling


@contextmanager
def _clock_stopped() -> Iterator[None]:
    with _lock:
        began = time.monotonic()
        try:
            yield
        finally:
            _SPENT.compiling += time.monotonic() - began

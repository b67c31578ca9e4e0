"""Getting kernels compiled: one kernel when a solve needs it, or all kernels ahead."""

import atexit
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from queue import SimpleQueue

from engine.base import progress, threads
from engine.kernels import cache, shipped, sources
from engine.kernels.process import CompilerFailure, CompilerProcess
from engine.kernels.sources import Function
from loaders import InputError

_MOST_PROCESSES = 4  # Each takes up to 1.4 GB.


@dataclass
class _OnDemand:
    """All the solves of a program share one compiler."""

    process: CompilerProcess = field(default_factory=CompilerProcess)
    is_announced: bool = False
    stop: threading.Event | None = None  # Once this is set, nobody waits for the compiler.


_ON_DEMAND = _OnDemand()
_one_at_a_time = threading.Lock()


def stored_code(kernel: Function) -> bytes | None:
    """Returns the object code that came with the wheel, or else the code that an earlier run has compiled."""
    return shipped.read(kernel) or cache.read(kernel)


def object_code(kernel: Function) -> bytes:
    """Compiles the kernel now, tells the user so, and keeps the code for later runs. Raises CompilerFailure."""
    folder = cache.writable_folder()
    _announce(can_store=folder is not None)
    with _one_at_a_time, progress.meanwhile("Compiling kernels"):
        code = _ON_DEMAND.process.compile(kernel, stop=_ON_DEMAND.stop)
    if folder:
        cache.write(folder, kernel, code)
    return code


@contextmanager
def given_up_on(stop: threading.Event) -> Iterator[None]:
    """Within the block, a wait for the compiler raises CancelledError once `stop` is set."""
    _ON_DEMAND.stop = stop
    try:
        yield
    finally:
        _ON_DEMAND.stop = None


@atexit.register
def end() -> None:
    """Ends the process that compiles on demand, if there is one."""
    _ON_DEMAND.process.end()


def compile_kernels() -> Path:
    """Compiles every kernel that is not compiled yet, so that no solve has to wait. Returns the kernels' folder."""
    kernels = sources.every_kernel()
    try:
        if all(shipped.read(each) for each in kernels):
            return shipped.folder()
        return _fill_cache(kernels)
    except (CompilerFailure, ImportError, OSError) as error:
        raise InputError(f"The kernels cannot be compiled. {error} Install engine again, and try once more.") from None


def compile_for_wheel(folder: Path) -> None:
    """Writes every kernel into the folder, compiled for a baseline processor. Raises CompilerFailure."""
    _compile_each(sources.every_kernel(), lambda kernel, code: shipped.write(folder, kernel, code), is_baseline=True)


def _fill_cache(kernels: Sequence[Function]) -> Path:
    missing = [each for each in kernels if stored_code(each) is None]
    folder = cache.writable_folder()
    if not folder:
        if not missing:
            return cache.folders()[0]
        places = " or ".join(map(str, cache.folders()))
        raise InputError(f"Kernels cannot be stored in {places}. Set ENGINE_CACHE_DIR to a folder that can be written.")

    def keep(kernel: Function, code: bytes) -> None:
        cache.write(folder, kernel, code)
        if cache.read(kernel) is None:
            raise InputError(f"Kernels cannot be stored in {folder}. Free some space, or set ENGINE_CACHE_DIR.")

    _compile_each(missing, keep, is_baseline=False)
    cache.tidy(folder, kernels)
    return folder


def _compile_each(kernels: Sequence[Function], keep: Callable[[Function, bytes], None], *, is_baseline: bool) -> None:
    """Compiles the kernels in a process for each core, and calls `keep` with each kernel and its object code."""
    processes = [CompilerProcess() for _ in range(min(threads.available(), _MOST_PROCESSES))]
    idle: SimpleQueue[CompilerProcess] = SimpleQueue()
    for process in processes:
        idle.put(process)

    def compile_one(kernel: Function) -> None:
        process = idle.get()
        try:
            keep(kernel, process.compile(kernel, is_baseline=is_baseline))
        finally:
            idle.put(process)

    try:
        with threads.Pool(len(processes)) as pool:
            progress.status("Compiling kernels")
            for done, _ in enumerate(pool.map(compile_one, kernels), 1):
                progress.status(f"Compiled {done} of {len(kernels)} kernels")
    finally:
        for process in processes:
            process.end()


def _announce(*, can_store: bool) -> None:
    if _ON_DEMAND.is_announced:
        return
    _ON_DEMAND.is_announced = True
    if can_store:
        progress.announce("Compiling the kernels that this plan needs. `engine compile` compiles all of them, once.")
    else:
        progress.announce("Compiling kernels. To do that only once, set ENGINE_CACHE_DIR to a writable folder.")

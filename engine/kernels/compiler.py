"""Getting a kernel compiled, by a process of its own: see `compiling.py`.

That process can be ended at any moment, keeps Numba and its memory out of this one, and is started only once. It
compiles what it is asked for. When this program ends, it goes on to all the other kernels, so no later run has to wait.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from engine.base import progress, threads
from engine.kernels import cache, sources
from engine.kernels.sources import Function
from loaders import InputError
from loaders.base.locks import own

BACKGROUND_LOCK = "compiling.lock"  # Held by the process that compiles the other kernels.
_APART_ON_WINDOWS = 0x0800_0200  # With no window, and in a process group of its own.
_SECONDS_TO_CLOSE = 1.0


@dataclass
class _Compiler:
    """All the solves of a program share one compiler."""

    process: "subprocess.Popen[bytes] | None" = None
    is_announced: bool = False
    stop: threading.Event | None = None  # Once it is set, nobody waits for the compiler.


_COMPILER = _Compiler()
_one_at_a_time = threading.Lock()


class Request(NamedTuple):
    name: str
    digest: str


THE_REST = Request("", "")


def compile_kernels() -> Path:
    """Compiles every kernel that is not compiled yet, so that no solve has to wait. Returns the folder of the cache."""
    kernels = sources.every_kernel()
    missing = [each for each in kernels if cache.read(each) is None]
    folder = cache.writable_folder()
    if missing and not folder:
        places = " or ".join(map(str, cache.folders()))
        raise InputError(f"Kernels cannot be stored in {places}. Set ENGINE_CACHE_DIR to a folder that can be written.")
    for done, kernel in enumerate(missing):
        progress.status(f"Compiling kernel {done + 1} of {len(missing)}")
        if cache.read(kernel) is None:
            _ask(kernel)
        if cache.read(kernel) is None:
            raise InputError(f"Kernels cannot be stored in {folder}. Free some space, or set ENGINE_CACHE_DIR.")
    end()
    if folder:
        cache.tidy(folder, kernels)
    return folder or cache.folders()[0]


def object_code(kernel: Function) -> bytes:
    """Waits for the compiler, and says so."""
    _announce()
    with progress.meanwhile("Compiling kernels"):
        return _ask(kernel)


@contextmanager
def given_up_on(stop: threading.Event) -> Iterator[None]:
    """Within the block, a wait for the compiler raises CancelledError once `stop` is set."""
    _COMPILER.stop = stop
    try:
        yield
    finally:
        _COMPILER.stop = None


def end() -> None:
    """Ends the compiler's process, if there is one."""
    if process := _COMPILER.process:
        _COMPILER.process = None
        process.kill()
        wait([threads.beside(partial(_close, process))], _SECONDS_TO_CLOSE)


def _close(process: "subprocess.Popen[bytes]") -> None:
    """Closes its pipes and waits for it. On Windows, that may never end for a process that was killed as it started."""
    with suppress(OSError), process:
        pass


def _ask(kernel: Function) -> bytes:
    request = Request(sources.name_of(kernel), sources.digest_of(kernel))
    with _one_at_a_time:
        if not _COMPILER.process or _COMPILER.process.poll() is not None:
            _COMPILER.process = _start()
        try:
            answer = threads.result_of(threads.beside(partial(_exchange, _COMPILER.process, request)), _COMPILER.stop)
        except BaseException:
            end()
            raise
    if isinstance(answer, str):
        raise RuntimeError(f"The kernel {request.name} could not be compiled.\n{answer}")
    return answer


def _exchange(process: "subprocess.Popen[bytes]", request: Request) -> bytes | str:
    """Object code, or what went wrong."""
    assert process.stdout
    try:
        _send(process, request)
        return pickle.load(process.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        return f"The compiler ended with code {process.wait()}. `python -m engine.kernels.compiling` may show why."


def _send(process: "subprocess.Popen[bytes]", request: Request) -> None:
    assert process.stdin
    pickle.dump(request, process.stdin)
    process.stdin.flush()


def _start() -> "subprocess.Popen[bytes]":
    settings = {"PYTHONPATH": os.pathsep.join(str(Path(each).absolute()) for each in sys.path)}
    if len(folders := cache.folders()) == 1:
        settings["ENGINE_CACHE_DIR"] = str(folders[0])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "engine.kernels.compiling"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        cwd=Path(sys.executable).anchor,  # On Windows, no one can remove a folder that a process works in.
        env=os.environ | settings | {"OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
        creationflags=_APART_ON_WINDOWS if sys.platform == "win32" else 0,
    )


@atexit.register
def _leave_the_rest() -> None:
    if _COMPILER.process:
        with suppress(OSError):
            _send(_COMPILER.process, THE_REST)


def _announce() -> None:
    if _COMPILER.is_announced:
        return
    _COMPILER.is_announced = True
    if not (folder := cache.writable_folder()):
        progress.announce("Compiling kernels. To do that only once, set ENGINE_CACHE_DIR to a writable folder.")
        return
    with suppress(OSError), (folder / BACKGROUND_LOCK).open("ab") as lock:
        if own(lock):  # Otherwise an earlier run has said so, and its compiler is still at work.
            progress.announce("Compiling kernels for this machine. This happens once; `engine compile` does it ahead.")

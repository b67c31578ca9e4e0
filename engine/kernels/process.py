"""A compiler in a process of its own, as the program that waits for it sees it. `compiling.py` is the other side.

The process can be ended at any moment, and keeps Numba and its memory out of the program. If the process crashes or is
killed, the program goes on. If the program ends, so does the process.
"""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import wait
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from engine.base import threads
from engine.kernels import sources
from engine.kernels.sources import Function

_APART_ON_WINDOWS = 0x0800_0200  # With no window, and in a process group of its own.
_SECONDS_TO_CLOSE = 1.0
# The process takes the program's search path as its arguments. While pip builds a wheel, it filters PYTHONPATH.
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from engine.kernels.compiling import main; main()"


class CompilerFailure(RuntimeError):
    """There is no machine code for a kernel. The message is a sentence that says why."""


class Request(NamedTuple):
    name: str
    digest: str
    is_baseline: bool  # The code must run on every processor of this family, and not only on this processor.


class CompilerProcess:
    """Compiles one kernel at a time. The process starts with the first kernel."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def compile(self, kernel: Function, *, is_baseline: bool = False, stop: threading.Event | None = None) -> bytes:
        """Returns the kernel's object code. Raises CompilerFailure, or CancelledError once `stop` is set."""
        request = Request(sources.name_of(kernel), sources.digest_of(kernel), is_baseline)
        if not self.is_running:
            self.end()
            self._process = _start()
        assert self._process
        try:
            return threads.result_of(threads.beside(partial(_exchange, self._process, request)), stop)
        except BaseException:
            self.end()
            raise

    def end(self) -> None:
        """Ends the process, if there is one."""
        if process := self._process:
            self._process = None
            process.kill()
            with suppress(RuntimeError):  # Some versions of Python start no thread while the program exits.
                wait([threads.beside(partial(_close, process))], _SECONDS_TO_CLOSE)


def _start() -> "subprocess.Popen[bytes]":
    search_path = [str(Path(each).absolute()) for each in sys.path]
    try:
        return subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *search_path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=Path(sys.executable).anchor,  # On Windows, no one can remove a folder that a process works in.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the program, which then ends the process.
            creationflags=_APART_ON_WINDOWS if sys.platform == "win32" else 0,
        )
    except (OSError, ValueError) as error:
        raise CompilerFailure(f"The compiler could not be started ({error}).") from None


def _exchange(process: "subprocess.Popen[bytes]", request: Request) -> bytes:
    """Sends the request, and waits for the object code."""
    assert process.stdin and process.stdout
    try:
        pickle.dump(request, process.stdin)
        process.stdin.flush()
        answer = pickle.load(process.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        raise CompilerFailure(
            f"The compiler was stopped, with the exit code {process.wait()}. "
            "The usual causes are too little memory and a virus scanner."
        ) from None
    if isinstance(answer, str):
        raise CompilerFailure(answer)
    return answer


def _close(process: "subprocess.Popen[bytes]") -> None:
    """Closes the pipes and waits for the process. On Windows, the wait may never end if the process had just begun."""
    with suppress(OSError), process:
        pass

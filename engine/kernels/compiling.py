"""The compiler's process. It answers each `Request` on standard input with object code, or with why there is none."""

import gc
import os
import pickle
import threading
from importlib import import_module
from queue import SimpleQueue
from typing import BinaryIO

from engine.kernels import sources
from engine.kernels.process import Request
from loaders.base.names import first_line

_STANDARD_INPUT = 0
_STANDARD_OUTPUT = 1


def main() -> None:
    gc.set_threshold(100_000)
    given = _taken_over(_STANDARD_INPUT, "rb")
    answers = _taken_over(_STANDARD_OUTPUT, "wb")
    requests: SimpleQueue[Request] = SimpleQueue()
    threading.Thread(target=_listen, args=(given, requests), daemon=True).start()
    while True:
        pickle.dump(_answer(requests.get()), answers)
        answers.flush()


def _listen(given: BinaryIO, requests: SimpleQueue[Request]) -> None:
    """Passes the requests on. When the program that asks has ended or was killed, this ends the process at once."""
    try:
        while True:
            requests.put(pickle.load(given))
    finally:
        os._exit(0)


def _answer(request: Request) -> bytes | str:
    """Returns the object code, or a sentence that says why there is none."""
    try:
        from engine.kernels import codegen, machine  # Numba may be missing or broken, and that is an answer too.

        import_module(request.name.rpartition(".")[0])
        kernel = sources.KERNELS[request.name]
        if sources.digest_of(kernel) != request.digest:
            return "The source code of engine has changed since this program started."
        return codegen.object_code(kernel, machine.baseline() if request.is_baseline else machine.host())
    except Exception as error:
        return f"The compiler failed on {request.name} ({type(error).__name__}: {first_line(error)})."


def _taken_over(descriptor: int, mode: str) -> BinaryIO:
    """Returns a private copy of a standard stream, so that nothing else can print into the stream or wait on it."""
    private = os.dup(descriptor)
    os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    return os.fdopen(private, mode)  # type: ignore[return-value]

"""The compiler's process. It answers each `Request` on standard input with object code, or with what went wrong."""

import ctypes
import gc
import os
import pickle
import sys
import threading
import traceback
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from engine.kernels import cache, codegen, sources
from engine.kernels.compiler import BACKGROUND_LOCK, THE_REST, Request
from loaders.base.locks import own

_IDLE_PRIORITY_CLASS = 0x40


def main() -> None:
    gc.set_threshold(100_000)
    given = _taken_over(0, "rb")
    answers = _taken_over(1, "wb")
    requests: SimpleQueue[Request] = SimpleQueue()
    threading.Thread(target=_listen, args=(given, requests), daemon=True).start()
    folder = cache.writable_folder()
    while (request := requests.get()) != THE_REST:
        pickle.dump(_answer(request, folder), answers)
        answers.flush()
    if folder:
        _compile_the_rest(folder)


def _listen(given: BinaryIO, requests: SimpleQueue[Request]) -> None:
    """If the program that asks is killed, this process ends too."""
    request = None
    while request != THE_REST:
        try:
            requests.put(request := pickle.load(given))
        except EOFError:
            os._exit(0)


def _answer(request: Request, folder: Path | None) -> bytes | str:
    try:
        import_module(request.name.rpartition(".")[0])
        kernel = sources.KERNELS[request.name]
        if sources.digest_of(kernel) != request.digest:
            return "Its source has changed since the program started. Start that again."
        return _compiled(kernel, folder)
    except Exception:
        return traceback.format_exc()


def _compiled(kernel: sources.Function, folder: Path | None) -> bytes:
    if (code := cache.read(kernel)) is None:
        code = codegen.object_code(kernel)
        if folder:
            cache.write(folder, kernel, code)
    return code


def _compile_the_rest(folder: Path) -> None:
    """It takes only the time that no other program wants."""
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetPriorityClass(ctypes.c_void_p(-1), _IDLE_PRIORITY_CLASS)
    else:
        os.nice(19)
    with (folder / BACKGROUND_LOCK).open("ab") as lock:
        if own(lock):
            cache.tidy(folder, kernels := sources.every_kernel())
            for kernel in kernels:
                _compiled(kernel, folder)


def _taken_over(descriptor: int, mode: str) -> BinaryIO:
    """A standard stream, which nothing else can then print into or wait on."""
    private = os.dup(descriptor)
    os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    return os.fdopen(private, mode)  # type: ignore[return-value]


if __name__ == "__main__":
    main()

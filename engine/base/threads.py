"""How many threads a solve may use, and waiting for them in a way that Ctrl-C can end."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

R = TypeVar("R")

_GLANCE_SECONDS = 0.05  # Waits are this short because on Windows, Ctrl-C acts only between two waits.
_limit: ContextVar[int | None] = ContextVar("threads", default=None)
_abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)


@contextmanager
def limited_to(count: int | None) -> Iterator[None]:
    token = _limit.set(count)
    try:
        yield
    finally:
        _limit.reset(token)


def limit() -> int | None:
    """Returns the number of threads that the user has asked for, up to the number of cores. None means no limit."""
    return _limit.get() and available()


def available() -> int:
    """Returns how many threads may run: the number of cores, or the user's limit if that is lower."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _limit.get() or cores)


class Pool(ThreadPoolExecutor):
    """A pool of up to `size` threads, within the user's limit.

    After an error or Ctrl-C, the `with` block ends without waiting for the threads.
    """

    def __init__(self, size: int) -> None:
        self._abandoned = threading.Event()
        super().__init__(min(size, available()), initializer=_abandoned.set, initargs=(self._abandoned,))

    def map(self, function: Callable[..., R], *arguments: Iterable[Any], **_: Any) -> Iterator[R]:  # type: ignore[override]
        futures = [self.submit(function, *each) for each in zip(*arguments, strict=False)]
        futures.reverse()  # Each future is popped from the end, so the list does not keep its result alive.
        return (result_of(futures.pop()) for _ in range(len(futures)))

    def __exit__(self, kind: object, *_: object) -> None:
        self._abandoned.set()
        self.shutdown(wait=kind is None, cancel_futures=True)


def beside(function: Callable[[], R]) -> Future[R]:
    """Runs the function on a new thread, and returns its future. The program may end without waiting for it."""
    future: Future[R] = Future()

    def run() -> None:
        try:
            future.set_result(function())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def result_of(future: Future[R], stop: threading.Event | None = None) -> R:
    """Waits for the future, and returns its result.

    Raises CancelledError once `stop` is set, or once the `with` block of this thread's pool has ended.
    """
    while not wait([future], _GLANCE_SECONDS).done:
        if any(each and each.is_set() for each in (stop, _abandoned.get())):
            raise CancelledError
    return future.result()

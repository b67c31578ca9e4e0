"""Machine code for a kernel, from Numba or from its cache. Nothing imports Numba until that is needed."""

import hashlib
import os
import types
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from engine import progress

Function = Callable[..., Any]

_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_helpers: set[Function] = set()
_unregistered: list[tuple[Function, bool]] = []


def register(function: Function, *, is_inlined: bool) -> None:
    _helpers.add(function)
    _unregistered.append((function, is_inlined))


def machine_code(function: Function, arguments: tuple[Any, ...]) -> Any:
    """The function, compiled for arguments of these types."""
    numba = _numba()
    while _unregistered:
        each, is_inlined = _unregistered.pop()
        numba.extending.register_jitable(forceinline=is_inlined, **_OPTIONS)(each)
    named = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    named.__qualname__ = _cache_name(function)
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **_OPTIONS)(named)
    except RuntimeError:  # No folder for the cache can be written.
        dispatcher = numba.njit(nogil=True, **_OPTIONS)(named)
    dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return dispatcher


@cache
def is_cached(function: Function) -> bool:
    """Whether Numba seems to have compiled it before. A wrong answer costs time, and nothing else."""
    index = f"*.{_cache_name(function)}-*.nbi"
    if folder := os.environ.get("NUMBA_CACHE_DIR"):
        return any(Path(folder).glob(f"*/{index}"))
    return any(Path(function.__code__.co_filename).with_name("__pycache__").glob(index))


@cache
def _cache_name(function: Function) -> str:
    """Numba watches only the kernel's own file. This name covers all that it calls, so no cache goes stale."""
    digest = hashlib.sha256("".join(_descriptions(function, set())).encode())
    return f"{function.__name__}_{digest.hexdigest()[:10]}"


def _descriptions(function: Function, seen: set[Function]) -> Iterator[str]:
    code = function.__code__
    yield repr((code.co_code, code.co_consts, code.co_names))
    for value in map(function.__globals__.get, code.co_names):
        if isinstance(value, int | float):
            yield repr(value)
        elif isinstance(value, types.FunctionType) and value in _helpers and value not in seen:
            seen.add(value)
            yield from _descriptions(value, seen)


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

"""The functions that kernels are made of, and a digest of all that decides a kernel's machine code."""

import hashlib
import types
from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from engine.kernels.layout import arguments_of, results_of

Function = Callable[..., Any]

KERNELS: dict[str, Function] = {}  # By `name_of`. It has those whose modules are imported.
HELPERS: dict[Function, bool] = {}  # Whether each is inlined.


def every_kernel() -> list[Function]:
    """Returns all kernels. Those of the searches take longest to compile, and so come first."""
    package = Path(__file__).parent.parent
    for path in package.glob("**/*.py"):
        if "\n@Kernel\n" in path.read_text(encoding="utf-8"):
            import_module(".".join(path.relative_to(package.parent).with_suffix("").parts))
    names = [name for name in KERNELS if name.startswith("engine.")]
    return [KERNELS[name] for name in sorted(names, key=lambda name: (not name.startswith("engine.search"), name))]


def name_of(kernel: Function) -> str:
    return f"{kernel.__module__}.{kernel.__name__}"


@cache
def digest_of(kernel: Function) -> str:
    parts = [_toolchain(), repr(arguments_of(kernel)), repr(results_of(kernel)), *_descriptions(kernel, set())]
    return hashlib.sha256("".join(parts).encode()).hexdigest()[:16]


def _descriptions(function: Function, seen: set[Function]) -> Iterator[str]:
    code = function.__code__
    yield repr((code.co_code, code.co_consts, code.co_names, function.__defaults__, HELPERS.get(function)))
    for value in map(function.__globals__.get, code.co_names):
        if isinstance(value, int | float | tuple):
            yield repr(value)
        elif isinstance(value, type) and hasattr(value, "_field_defaults"):
            yield repr((getattr(value, "_fields", ()), value._field_defaults))
        elif isinstance(value, types.FunctionType) and value in HELPERS and value not in seen:
            seen.add(value)
            yield from _descriptions(value, seen)


@cache
def _toolchain() -> str:
    here = Path(__file__)
    return "".join(
        here.with_name(f"{each}.py").read_text(encoding="utf-8") for each in ("codegen", "layout", "machine")
    )

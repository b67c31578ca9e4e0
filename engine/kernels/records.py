"""Arrays of records with named integer fields. A kernel reads `jobs[j].release`, and NumPy code `jobs["release"]`."""

from collections.abc import Callable
from functools import cache
from typing import Any, Protocol, Self, TypeVar, cast, overload

import numpy as np

from engine.kernels.arrays import Flags, Ints


class Record:
    """A subclass declares the fields of a row, all `int`. A field with no default starts at 0."""


R = TypeVar("R", covariant=True)


class Records(Protocol[R]):
    """A structured NumPy array, as a type checker should see it."""

    @overload
    def __getitem__(self, index: int) -> R: ...
    @overload
    def __getitem__(self, index: str) -> Ints: ...
    @overload
    def __getitem__(self, index: Ints | Flags | slice) -> Self: ...
    def __setitem__(self, index: int | str | slice | Ints, value: Any) -> None: ...
    def __len__(self) -> int: ...
    def copy(self) -> Self: ...


def records(kind: Callable[[], R], count: int, /, **columns: Ints | Flags | int) -> Records[R]:
    """So many rows with these columns, and the defaults in the others."""
    rows = np.zeros(count, dtype_of(kind))
    for name, value in (_defaults(kind) | columns).items():
        rows[name] = value
    return cast(Records[R], rows)


def reset(rows: Records[R], kind: Callable[[], R]) -> None:
    """Gives every row the defaults again."""
    rows[:] = records(kind, 1)


@cache
def dtype_of(kind: Any) -> np.dtype[Any]:
    return np.dtype([(name, np.int64) for name in kind.__annotations__], align=True)


@cache
def _defaults(kind: Any) -> dict[str, int]:
    return {name: getattr(kind, name) for name in kind.__annotations__ if hasattr(kind, name)}

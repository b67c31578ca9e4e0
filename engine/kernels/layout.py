"""What a kernel takes, read from its annotations, and how its arguments are laid out as a row of 64-bit words.

A number is one word. An array is its address and then its shape. A named tuple is its fields, one after another.
"""

import operator
import struct
import weakref
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

import numpy as np

from engine.kernels.records import Records, dtype_of


@dataclass(frozen=True)
class Number:
    kind: type  # int, float or bool
    words = 1


@dataclass(frozen=True)
class Array:
    dtype: np.dtype[Any]
    dimensions: int = 1

    @property
    def words(self) -> int:
        return 1 + self.dimensions


@dataclass(frozen=True)
class Group:
    """A named tuple, or with no `kind` all the arguments of a kernel."""

    kind: type | None
    names: tuple[str, ...]
    fields: tuple["WordLayout", ...]

    @property
    def words(self) -> int:
        return sum(each.words for each in self.fields)

    def offset(self, field: int) -> int:
        return sum(each.words for each in self.fields[:field])


WordLayout = Number | Array | Group


@cache
def arguments_of(function: Callable[..., Any]) -> Group:
    return _group(None, function)


@cache
def results_of(function: Callable[..., Any]) -> int:
    """How many integers it returns. Several come as a tuple."""
    returned = get_type_hints(function)["return"]
    results = () if returned is type(None) else get_args(returned) or (returned,)
    if any(each is not int for each in results):
        raise TypeError(f"The kernel {function.__name__} must return None, an int or a tuple of them.")
    return len(results)


class _Seen(NamedTuple):
    layout: Array
    words: tuple[int, ...]
    until_freed: weakref.ref[np.ndarray]


_seen: dict[int, _Seen] = {}  # By the array's id. A search passes the same ones thousands of times a second.


class MachineWords:
    """Arguments as machine code takes them. Raises TypeError for one that is not what its annotation says."""

    def __init__(self, layout: Group, arguments: Iterable[Any]) -> None:
        self.values: list[int] = []
        self.rows = 0  # Of the longest array.
        self._arguments = arguments  # They must outlive a kernel that is left running.
        self._copies: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        self._add(layout, arguments)

    def write_back(self) -> None:
        """An array that is not in one piece is passed as a copy. Other threads may be reading what has not changed."""
        for given, copy in self._copies.values():
            if not np.array_equal(given, copy):
                given[...] = copy

    def _add(self, group: Group, values: Iterable[Any]) -> None:
        for name, layout, value in zip(group.names, group.fields, values, strict=True):
            if isinstance(layout, Array):
                seen = _seen.get(id(value))
                words = seen.words if seen and seen.layout is layout else self._words_of(name, layout, value)
                self.values += words
                if words[1] > self.rows:
                    self.rows = words[1]
            elif isinstance(layout, Group):
                self._add(layout, value)
            elif layout.kind is float:
                self.values += struct.unpack("q", struct.pack("d", value))
            else:
                self.values.append(bool(value) if layout.kind is bool else operator.index(value))

    def _words_of(self, name: str, layout: Array, array: np.ndarray) -> tuple[int, ...]:
        if array.dtype != layout.dtype or array.ndim != layout.dimensions:
            raise TypeError(f"{name} is annotated as {layout}, but is {Array(array.dtype, array.ndim)}.")
        if not (array.flags.c_contiguous and array.flags.aligned):
            _, copy = self._copies.setdefault(id(array), (array, array.copy()))
            return copy.ctypes.data, *copy.shape
        words = array.ctypes.data, *array.shape
        _seen[id(array)] = _Seen(layout, words, weakref.ref(array, partial(_seen.pop, id(array))))
        return words


def _group(kind: type | None, annotated: Any) -> Group:
    hints = get_type_hints(annotated, include_extras=True)
    hints.pop("return", None)
    return Group(kind, tuple(hints), tuple(map(_layout, hints.values())))


@cache
def _layout(annotation: Any) -> WordLayout:
    if annotation in (int, float, bool):
        return Number(annotation)
    if hasattr(annotation, "_fields"):
        return _group(annotation, annotation)
    origin = get_origin(annotation)
    arguments = get_args(annotation)
    if origin is Records:
        return Array(dtype_of(arguments[0]))
    if origin is Annotated:  # An array with its dtype, or with that and its dimensions.
        return Array(np.dtype(arguments[1]), *arguments[2:])
    if origin is None or origin is tuple:
        raise TypeError(f"A kernel cannot take {annotation}. Give a number, an array or a named tuple of them.")
    [scalar] = get_args(arguments[-1]) or arguments[-1:]  # NumPy's versions spell NDArray in two ways.
    return Array(np.dtype(scalar))

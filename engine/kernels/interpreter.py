"""Running a kernel in the interpreter, on Python copies of its arrays.

Python's own integers and lists are several times quicker to work on than NumPy's. And since the arrays change only
once the kernel has returned, a run that takes too long can be given up with no trace.
"""

import threading
from collections.abc import Callable, Iterable
from dataclasses import make_dataclass
from functools import cache
from operator import attrgetter
from typing import Any

import numpy as np


class OutOfTime(Exception):
    """The run was given up, and changed nothing."""


def interpret(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Runs the kernel to its end, and returns what the kernel returns."""
    copies = _Copies()
    result = function(*map(copies.of, arguments))
    copies.write_back()
    return result


def interpret_within(seconds: float, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Runs the kernel, and returns what the kernel returns. Raises OutOfTime after so many seconds."""
    copies = _Copies()
    copied = [copies.of(each) for each in arguments]
    timer = threading.Timer(seconds, copies.withdraw)
    timer.start()
    try:
        result = function(*copied)
    except (LookupError, ArithmeticError):
        if not copies.are_withdrawn:
            raise
    finally:
        timer.cancel()
        timer.join()
    if copies.are_withdrawn:
        raise OutOfTime
    copies.write_back()
    return result


def rows_in(arguments: Iterable[Any]) -> int:
    """The length of the longest array, apart from arrays of records, whose rows are copied only when they are used."""
    arrays = (each for each in arguments if isinstance(each, np.ndarray) and not each.dtype.names)
    nested = (rows_in(each) for each in arguments if isinstance(each, tuple))
    return max([*map(len, arrays), *nested], default=0)


class _Copies:
    def __init__(self) -> None:
        self.are_withdrawn = False
        self._pairs: dict[int, tuple[np.ndarray, Any]] = {}

    def of(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return type(value)(*map(self.of, value))
        if isinstance(value, np.generic):
            return value.item()
        if not isinstance(value, np.ndarray):
            return value
        if id(value) not in self._pairs:
            self._pairs[id(value)] = value, _RecordCopies(value) if value.dtype.names else value.tolist()
        return self._pairs[id(value)][1]

    def withdraw(self) -> None:
        """Empties the copies, so that the kernel's next look at one fails."""
        self.are_withdrawn = True
        for _, copy in self._pairs.values():
            copy.clear()

    def write_back(self) -> None:
        """Only what has changed is written, since other threads may be reading the rest."""
        for array, copy in self._pairs.values():
            if isinstance(copy, _RecordCopies):
                copy.write_back()
            elif copy != array.tolist():
                array[:] = copy


class _RecordCopies(dict[int, Any]):
    """The rows of an array of records, each copied on first use."""

    def __init__(self, array: np.ndarray) -> None:
        self._array = array
        (self._kind, self._fields_of) = _row_class(array.dtype.names)

    def __missing__(self, index: int) -> Any:
        if index < 0:
            raise IndexError(index)
        return self.setdefault(index, self._kind(*self._array.item(index)))

    def __setitem__(self, index: int, row: Any) -> None:
        self[index].__init__(*self._fields_of(row))

    def __len__(self) -> int:
        return len(self._array)

    def clear(self) -> None:
        self._array = self._array[:0]
        super().clear()

    def write_back(self) -> None:
        for index, row in self.items():
            if (fields := self._fields_of(row)) != self._array.item(index):
                self._array[index] = fields


@cache
def _row_class(names: tuple[str, ...]) -> tuple[type, Callable[[Any], tuple[int, ...]]]:
    return make_dataclass("Row", names, slots=True, eq=False, repr=False), attrgetter(*names)

"""Small tools for integer columns."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Grid = Annotated[Ints, np.int64, 2]  # With two dimensions.
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
_DENSE = 16  # Keys that fill at least this share of their range are looked up in a table.


def filled(size: int, value: int = 0) -> Ints:
    return np.full(size, value, np.int64) if value else np.zeros(size, np.int64)


class Numbering:
    """Numbers the distinct keys from 0, in rising order."""

    def __init__(self, *keys: Ints) -> None:
        given = np.concatenate(keys)
        self._least = int(given.min()) if len(given) else 0
        self._table: Ints | None = None
        width = int(given.max(initial=self._least)) - self._least + 1
        if width <= _DENSE * len(given):
            is_used = np.zeros(width, bool)
            is_used[given - self._least] = True
            self.keys: Ints = np.flatnonzero(is_used) + self._least
            self._table = np.cumsum(is_used) - 1
        else:
            self.keys = np.unique(given)

    def __len__(self) -> int:
        return len(self.keys)

    def __call__(self, keys: Ints) -> Ints:
        return np.searchsorted(self.keys, keys) if self._table is None else self._table[keys - self._least]


def offsets(counts: Ints) -> Ints:
    """Where each of these stretches starts, and then where the last ends."""
    first = filled(len(counts) + 1)
    np.cumsum(counts, out=first[1:])
    return first


def owners_of(first: Ints) -> Ints:
    """For each row, the stretch `first[o]:first[o + 1]` that holds it."""
    return np.repeat(np.arange(len(first) - 1), np.diff(first))


def openings(*columns: Ints) -> Flags:
    """The rows that differ from the row before."""
    opens = np.zeros(len(columns[0]), bool)
    opens[:1] = True
    for column in columns:
        opens[1:] |= column[1:] != column[:-1]
    return opens


def count_within(opens: Flags) -> Ints:
    """Each row's place, from 0, since the last opening."""
    rows = np.arange(len(opens))
    return rows - np.maximum.accumulate(np.where(opens, rows, 0))


def least_by(size: int, owner: Ints, values: Ints, initial: int) -> Ints:
    """For each of so many owners, the least of its values and `initial`."""
    least = filled(size, initial)
    np.minimum.at(least, owner, values)
    return least


def most_by(size: int, owner: Ints, values: Ints, initial: int) -> Ints:
    return -least_by(size, owner, -values, -initial)


def rows_within(first: Ints, owners: Ints) -> tuple[Ints, Ints]:
    """The rows `first[o]:first[o + 1]` of these owners: where each owner's rows start in the list, and the list."""
    counts = first[owners + 1] - first[owners]
    starts = offsets(counts)
    return starts, np.arange(starts[-1]) + np.repeat(first[owners] - starts[:-1], counts)


def ranks_by(*keys: NDArray[np.generic]) -> Ints:
    """Each row's place in the order of the first key, then of the next."""
    ranks = filled(len(keys[0]))
    ranks[np.lexsort(keys[::-1])] = np.arange(len(ranks))
    return ranks

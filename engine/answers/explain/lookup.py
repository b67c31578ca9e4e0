"""Finds rows by key in large columns of integers. An explanation reads only a few of the rows."""

from bisect import bisect_left, bisect_right

import duckdb
import numpy as np


def integers(relation: duckdb.DuckDBPyRelation) -> dict[str, memoryview]:
    """Returns the relation's columns as views whose items are Python integers.

    Fetching Python rows would take seconds for a large plan.
    """
    columns = relation.fetchnumpy()
    if any(hasattr(each, "mask") for each in columns.values()):
        raise duckdb.DataError("A column of integers holds a null.")
    return {name: np.ascontiguousarray(each, np.int64).data for name, each in columns.items()}


class Finder:
    """An index on a column of keys that is not sorted."""

    def __init__(self, keys: memoryview) -> None:
        self._rows = np.argsort(keys)
        self._keys = np.asarray(keys)[self._rows].data

    def only(self, key: int) -> int | None:
        """Returns the row that has this key, or None. The key must not be repeated."""
        return next((int(self._rows[place]) for place in among_sorted(self._keys, key)), None)

    def every(self, key: int) -> list[int]:
        """Returns all the rows that have this key, in rising order."""
        places = among_sorted(self._keys, key)
        return np.sort(self._rows[places.start : places.stop]).tolist()


def among_sorted(keys: memoryview, key: int) -> range:
    """Returns the positions of `key` in the sorted column `keys`."""
    return range(bisect_left(keys, key), bisect_right(keys, key))

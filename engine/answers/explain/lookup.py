"""Finding rows by key in large columns, of which an explanation reads few."""

import sys
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator

_SCANS = 150  # So many scans of a column cost about as much as making a dict of it.
_NEAR = 2_000  # Rows. The jobs of one route are usually listed together.


class Finder:
    """Scans the column, from near the last row found, until a dict would have been cheaper."""

    def __init__(self, keys: memoryview) -> None:
        assert isinstance(keys.obj, bytearray)
        self._keys, self._bytes = keys, keys.obj
        self._last = self._scans = 0
        self._only: dict[int, int] = {}
        self._every: dict[int, list[int]] = defaultdict(list)

    def only(self, key: int) -> int | None:
        """The row of a key that is not repeated."""
        if key not in self._only and len(self._only) < len(self._keys):
            row = next(self._scan(key, max(self._last - _NEAR, 0), self._last + _NEAR), None)
            if row is None and self._may_scan():
                row = next(self._scan(key, 0, len(self._keys)), None)
            elif row is None:
                self._only = dict(zip(self._keys, range(len(self._keys)), strict=True))
            if row is not None:
                self._only[key] = self._last = row
        return self._only.get(key)

    def every(self, key: int) -> list[int]:
        if not self._every:
            if self._may_scan():
                return list(self._scan(key, 0, len(self._keys)))
            for row, each in enumerate(self._keys):
                self._every[each].append(row)
        return self._every[key]

    def _may_scan(self) -> bool:
        self._scans += 1
        return self._scans <= _SCANS

    def _scan(self, key: int, first: int, end: int) -> Iterator[int]:
        wanted, place = key.to_bytes(8, sys.byteorder, signed=True), 8 * first - 1
        while (place := self._bytes.find(wanted, place + 1, 8 * end)) >= 0:
            if place % 8 == 0:
                yield place // 8


def among_sorted(keys: memoryview, key: int) -> range:
    return range(bisect_left(keys, key), bisect_right(keys, key))

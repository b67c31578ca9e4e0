"""Converts between clock time and an element's working time."""

from bisect import bisect_left, bisect_right
from itertools import accumulate


class Hours:
    """The open time of one calendar. `spans` has the opening and the closing of each open span, in order of time."""

    def __init__(self, spans: list[tuple[int, int]]) -> None:
        self._opens = [opens for opens, _ in spans]
        self._before = list(accumulate((closes - opens for opens, closes in spans), initial=0))

    def worked(self, moment: int) -> int:
        """Returns the open time up to this moment."""
        span = bisect_right(self._opens, moment) - 1
        if span < 0:
            return 0
        return min(self._before[span] + moment - self._opens[span], self._before[span + 1])

    def reaching(self, worked: int) -> int:
        """Returns the first moment by which the open time adds up to `worked`. The last span counts as endless."""
        span = min(bisect_left(self._before, worked), len(self._opens)) - 1
        return self._opens[span] + worked - self._before[span]

    def unbroken(self, since: int, work: int) -> int:
        """Returns the first moment from `since` on at which `work` fits in one open span, or `since` if none fits."""
        for span in range(max(bisect_right(self._opens, since) - 1, 0), len(self._opens)):
            start = max(since, self._opens[span])
            if start + work <= self._opens[span] + self._before[span + 1] - self._before[span]:
                return start
        return since


def overlap(ours: list[tuple[int, int]], theirs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Returns the spans in which both lists of spans are open."""
    closings = [closes for _, closes in theirs]
    return [
        (max(opens, other_opens), min(closes, other_closes))
        for opens, closes in ours
        for other_opens, other_closes in theirs[bisect_right(closings, opens) : bisect_left(closings, closes) + 1]
        if other_opens < closes
    ]

"""Between clock time and an element's working time."""

from bisect import bisect_left, bisect_right
from itertools import accumulate


class Hours:
    def __init__(self, spans: list[tuple[int, int]]) -> None:
        self._opens = [opens for opens, _ in spans]
        self._before = list(accumulate((closes - opens for opens, closes in spans), initial=0))

    def worked(self, moment: int) -> int:
        """The open time up to a moment."""
        span = bisect_right(self._opens, moment) - 1
        return min(self._before[span] + moment - self._opens[span], self._before[span + 1]) if span >= 0 else 0

    def reaching(self, worked: int) -> int:
        """The first moment by which there has been so much open time. The last span counts as endless."""
        span = min(bisect_left(self._before, worked), len(self._opens)) - 1
        return self._opens[span] + worked - self._before[span]

    def unbroken(self, since: int, work: int) -> int:
        """The first moment from `since` at which so much open time follows with no break, if there is any."""
        for span in range(max(bisect_right(self._opens, since) - 1, 0), len(self._opens)):
            start = max(since, self._opens[span])
            if start + work <= self._opens[span] + self._before[span + 1] - self._before[span]:
                return start
        return since


def overlap(ours: list[tuple[int, int]], theirs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The spans in which both are open."""
    closings = [closes for _, closes in theirs]
    return [
        (max(opens, other_opens), min(closes, other_closes))
        for opens, closes in ours
        for other_opens, other_closes in theirs[bisect_right(closings, opens) : bisect_left(closings, closes) + 1]
        if other_opens < closes
    ]

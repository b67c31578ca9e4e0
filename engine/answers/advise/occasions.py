"""The overtime that a shop can ask for: one day off, or longer days in one week."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.answers.advise.testbed import MoreHours, Testbed
from engine.base.clock import DAY, Clock
from engine.method.calendars import Stretch

HOUR = DAY // 24
_LONGEST_BREAK = 2 * HOUR  # A closed time up to this long is a break within a working day.
_DAY_OFF = 8 * HOUR  # The most time that is worked on a day off.
_WEEK = 7 * DAY


class Occasion(NamedTuple):
    first_day: date  # The day off, or the Monday of the week.
    is_day_off: bool


def occasions(
    testbed: Testbed, closures: Mapping[int, list[Stretch]], clock: Clock, evening: int
) -> dict[Occasion, MoreHours]:
    """Returns the occasions for overtime in order of time, each with the hours that the elements could work.

    The occasions run from now until the last late product is done. In each occasion, machines come before people.
    `closures` has an entry for each element that may work overtime. `evening` is the ticks that a longer day adds.
    """
    found: dict[Occasion, dict[int, list[Stretch]]] = defaultdict(lambda: defaultdict(list))
    for element, busy in _busy(testbed):
        if element not in closures:
            continue
        since = busy.first_at - _WEEK if clock.now is None else max(busy.first_at - _WEEK, clock.now)
        useful = Stretch(since, min(busy.last_at, testbed.last_late_finish))
        open_spans = _open_spans(testbed, element, useful.widened(_WEEK))
        for span, is_day_off in _spare_hours(open_spans, evening):
            if useful.first_at <= span.first_at < useful.last_at and not any(map(span.meets, closures[element])):
                found[_occasion(clock, span, is_day_off)][element].append(span)
    return {occasion: dict(found[occasion]) for occasion in sorted(found)}


def _busy(testbed: Testbed) -> Iterator[tuple[int, Stretch]]:
    """Yields each element that has work, with the stretch from its first start to its last finish.

    The elements that jobs only hold as resources come last.
    """
    modes = testbed.shop.modes
    early = testbed.early
    demands = modes.demands.of(early.mode, len(modes.job)).given
    job = np.append(modes.job, demands.mode)  # An idle alternative counts as busy with the jobs that it could do.
    element = np.append(modes.element, demands.element)
    for key in dict.fromkeys([*np.unique(modes.element).tolist(), *np.unique(demands.element).tolist()]):
        jobs = job[element == key]
        yield key, Stretch(int(early.start[jobs].min()), int(early.finish[jobs].max()))


def _open_spans(testbed: Testbed, element: int, within: Stretch) -> list[Stretch]:
    """Returns the element's open spans that overlap the stretch `within`."""
    calendars = testbed.floor.calendars
    calendar = testbed.floor.calendar[element]
    spans = calendars.spans[calendars.first[calendar] : calendars.first[calendar + 1]]
    spans = spans[(spans["close_at"] > within.first_at) & (spans["open_at"] < within.last_at)]
    return list(map(Stretch, spans["open_at"].tolist(), spans["close_at"].tolist()))


def _spare_hours(open_spans: list[Stretch], evening: int) -> Iterator[tuple[Stretch, bool]]:
    """Yields each stretch that could be overtime, and whether the stretch is on a day off.

    The stretches are the hours after each day's work, and the first day off after a working day. Work on a day off
    starts at the same hour as on the day before.
    """
    day_start = open_spans[0].first_at if open_spans else 0
    for before, after in pairwise(open_spans):
        if after.first_at - before.last_at <= _LONGEST_BREAK:
            continue
        yield Stretch(before.last_at, after.first_at).first(evening), False
        next_day = max(day_start + DAY, before.last_at)
        day_off = Stretch(next_day, next_day + min(before.last_at - day_start, _DAY_OFF))
        if day_off.last_at < after.first_at and after.first_at - before.last_at > DAY:
            yield day_off, True
        day_start = after.first_at


def _occasion(clock: Clock, span: Stretch, is_day_off: bool) -> Occasion:
    start = clock.moment(span.first_at)
    assert isinstance(start, datetime)
    days_back = 0 if is_day_off else start.weekday()
    return Occasion(start.date() - timedelta(days=days_back), is_day_off)

"""Open spans, worked out for a horizon that grows until the plan lies inside it.

Where years lie between a plant's dates, as before a due date in 2099, the horizon has a lull. No spans are worked out
for it unless a job comes near it, so the cost follows the jobs and not the years.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.backends.base import Backend, Columns
from engine.base.clock import DAY, FAR, MILLION, NEVER
from engine.kernels.arrays import Ints, filled, openings
from engine.method.keys import Census
from engine.method.nodes import Nodes, element_of_node, is_free
from engine.shop.floor import Floor
from engine.shop.rows import joined
from engine.shop.rules.calendars import Calendars

_MARGIN = 90 * DAY
_GROWTH = 6
_PATIENCE = 30 * 365 * DAY  # An element that never opens in this long is taken to be closed for good.
_PERIOD = 30 * DAY  # Dates are known to within this, and no job may come closer to a lull.
_SHORTEST_LULL = 366 * DAY  # The view element_load has no rows for so long a time without jobs.
_MOST_LULLS = 16


class Stretch(NamedTuple):
    first_at: int
    last_at: int

    @property
    def length(self) -> int:
        return self.last_at - self.first_at

    def first(self, length: int) -> "Stretch":
        """Its first so many ticks."""
        return Stretch(self.first_at, min(self.first_at + length, self.last_at))

    def meets(self, other: "Stretch") -> bool:
        return self.first_at < other.last_at and other.first_at < self.last_at

    def widened(self, by: int) -> "Stretch":
        return Stretch(self.first_at - by, self.last_at + by)


class Horizon:
    """Outside it and in its lulls every element counts as open, so a pass always ends.

    `local` is the DuckDB that has the calendars. `new_overtime` lists the rows of overtime that a previous plan lacked.
    """

    def __init__(
        self, db: Backend, local: Backend, floor: Floor, census: Census, nodes: Nodes, new_overtime: Sequence[int] = ()
    ) -> None:
        self._new_overtime = new_overtime
        self._db = db
        self._local = local
        self._given = (census.first_at, census.last_at)
        self.floor = floor
        self.first_at = -FAR
        self.last_at = FAR
        self._lulls: list[Stretch] = []
        loads = nodes.loads
        self._held = nodes.held[floor.calendar[nodes.held] > 0]
        if floor.calendar.any() and db.clock.settings.dated:
            element = element_of_node(loads["node"])
            shares = np.where(is_free(loads["node"]), loads["jobs"], floor.units[element])
            margin = _MARGIN + _GROWTH * MILLION * int(
                (loads["work"] // shares)[floor.calendar[element] > 0].max(initial=0)
            )
            self._lulls = self._find_lulls(margin)
            self._reach(census.first_at - margin, census.last_at + margin)
        else:
            self._reach(-FAR, FAR)

    def outside(self, extent: Columns) -> int | None:
        """Of the elements whose jobs reach beyond the horizon, and the resources held, the one that is least open."""
        is_outside = (extent["first_at"] < self.first_at) | (extent["last_at"] > self.last_at)
        elements = extent["element_key"][is_outside & (self.floor.calendar[extent["element_key"]] > 0)]
        if not len(suspects := np.append(elements, self._held if is_outside.any() else elements[:0])):
            return None
        since = max(self.first_at, self._given[1])
        until = min(self.last_at, self._given[0])
        later = self._open_time(suspects, since, self.last_at)
        earlier = self._open_time(suspects, self.first_at, until)
        return int(suspects[np.argmin(later if extent["last_at"].max() > self.last_at else earlier)])

    def grow(self, extent: Columns, element: int) -> bool:
        """Reaches further on the sides that need it. Returns False if that finds this element no more open time."""
        (first, last) = self._given
        before = (self.first_at, self.last_at)
        least = int(extent["first_at"].min())
        most = int(extent["last_at"].max())
        self._reach(
            first - _GROWTH * (first - least) if least < self.first_at else self.first_at,
            last + _GROWTH * (most - last) if most > self.last_at else self.last_at,
        )
        sides = ((self.first_at, before[0]), (before[1], self.last_at))
        opened = sum(int(self._open_time(filled(1, element), *side)[0]) for side in sides)
        added = sum(until - since for since, until in sides)
        may_never_fit = len(self._held) or not self.floor.can_pause.all()  # Even where its element is open.
        return added > 0 and (added < _PATIENCE or (opened > 0 and not (may_never_fit and added > _GROWTH * _PATIENCE)))

    def fill_lulls(self) -> bool:
        """Works out the spans of each lull that a job has come near. Returns whether there was one."""
        unused = [
            lull
            for lull in self._lulls
            if not self._db.rows("results/jobs_between", limit=1, **lull.widened(_PERIOD)._asdict())
        ]
        if is_any := len(unused) < len(self._lulls):
            self._lulls = unused
            self._reach(self.first_at, self.last_at)
        return is_any

    def keep_only_known_spans(self) -> None:
        """For the results, which must not say that all is open in a lull."""
        if self._lulls:
            self._db.register("open_spans", self._known_spans)

    def _find_lulls(self, margin: int) -> list[Stretch]:
        first_at, last_at = self._given
        if last_at - first_at < 2 * margin + _SHORTEST_LULL:
            return []
        periods = self._db.fetch("keys/dated_periods", period=_PERIOD)["period_at"]
        since = periods[:-1] + _PERIOD + margin
        until = periods[1:] - _PERIOD - margin
        longest = np.sort(np.argsort(since - until, kind="stable")[:_MOST_LULLS])
        return [Stretch(int(since[at]), int(until[at])) for at in longest if until[at] - since[at] >= _SHORTEST_LULL]

    def _open_time(self, elements: Ints, since: int, until: int) -> Ints:
        calendars = self.floor.calendars
        calendar = self.floor.calendar[elements]
        first, last = (calendars.working_times(calendar, filled(len(elements), each)) for each in (since, until))
        return last - first

    def _reach(self, first_at: int, last_at: int) -> None:
        clock = self._db.clock
        self.first_at = max(first_at, clock.limits[0])
        self.last_at = min(last_at, clock.limits[1])
        usual = self._calendars(self._spans(without=self._new_overtime)) if self._new_overtime else None
        spans = self._spans()
        self._db.register("open_spans", spans)
        horizon = (self.first_at, self.last_at)
        self.floor = replace(self.floor, calendars=self._calendars(spans), usual_calendars=usual, horizon=horizon)

    def _calendars(self, spans: Columns) -> Calendars:
        count = len(self.floor.calendars.first) - 1
        return Calendars.of(count, spans["hours_key"], spans["open_at"], spans["close_at"], spans["worked"])

    def _spans(self, without: Sequence[int] = ()) -> Columns:
        """`without` lists rows of overtime."""
        left_out = "".join(f"|{row}|" for row in without)
        if not self.floor.calendar.any():
            return dict.fromkeys(("hours_key", "open_at", "close_at", "worked"), filled(0))
        if not self._lulls:
            return self._spans_in(Stretch(self.first_at, self.last_at), left_out)
        self._known_spans = self._spans_between_lulls(left_out)
        return _open_in(self._lulls, self._known_spans)

    def _spans_in(self, stretch: Stretch, left_out: str) -> Columns:
        settings = self._db.clock.settings
        first_day, last_day = (stretch.first_at // DAY - 3, stretch.last_at // DAY + 3) if settings.dated else (0, 0)
        values = stretch._asdict() | {"first_day": first_day, "last_day": last_day}
        fetch = partial(self._local.fetch, "calendars/open_spans", zone=settings.timezone or "UTC", left_out=left_out)
        crews = self.floor.crews
        by_size = {size: fetch(least_units=size, **values) for size in {1, *crews.size.tolist()}}
        pieces = [by_size[1]]
        for element, size, hours in zip(crews.element, crews.size.tolist(), crews.hours, strict=True):
            is_own = by_size[size]["hours_key"] == self.floor.calendar[element]
            own = {name: column[is_own] for name, column in by_size[size].items()}
            pieces.append(own | {"hours_key": filled(len(own["hours_key"]), int(self.floor.calendar[hours]))})
        return joined(pieces, by_size[1])

    def _spans_between_lulls(self, left_out: str) -> Columns:
        firsts = [-NEVER, *(lull.last_at for lull in self._lulls)]
        lasts = [*(lull.first_at for lull in self._lulls), NEVER]
        pieces = []
        for first_at, last_at in zip(firsts, lasts, strict=True):
            spans = self._spans_in(Stretch(max(first_at, self.first_at), min(last_at, self.last_at)), left_out)
            open_at, close_at = np.clip([spans["open_at"], spans["close_at"]], first_at, last_at)
            pieces.append(np.array([spans["hours_key"], open_at, close_at])[:, open_at < close_at])
        return dict(zip(("hours_key", "open_at", "close_at"), np.hstack(pieces), strict=True))


def _open_in(lulls: list[Stretch], spans: Columns) -> Columns:
    """The spans with all hours open in the lulls, in the form of sql/calendars/open_spans.sql."""
    hours = np.unique(spans["hours_key"])
    key = np.append(spans["hours_key"], np.repeat(hours, len(lulls)))
    open_at = np.append(spans["open_at"], np.tile([lull.first_at for lull in lulls], len(hours)))
    close_at = np.append(spans["close_at"], np.tile([lull.last_at for lull in lulls], len(hours)))
    order = np.lexsort((open_at, key))
    key = key[order]
    open_at = open_at[order]
    close_at = close_at[order]
    is_first = openings(key) | (open_at != np.roll(close_at, 1))  # Spans that touch become one.
    key = key[is_first]
    open_at = open_at[is_first]
    close_at = close_at[np.roll(is_first, -1)]
    lengths = np.split(close_at - open_at, np.flatnonzero(openings(key))[1:])
    worked = np.concatenate([np.cumsum(each) - each - NEVER for each in lengths])
    return {"hours_key": key, "open_at": open_at, "close_at": close_at, "worked": worked}

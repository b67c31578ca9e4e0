"""Works out the open spans of the calendars, for a horizon that grows until the plan lies inside it.

Years may lie between a plant's dates, as before a due date in 2099. The horizon then has a lull, which is a long time
for which no spans are worked out unless a job comes near. So the cost depends on the jobs and not on the years.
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

_MARGIN = 90 * DAY  # The first horizon reaches at least this far beyond the plant's dates.
_GROWTH = 6  # The horizon reaches this many times as far beyond the plant's dates as the work does.
_PATIENCE = 30 * 365 * DAY  # An element that does not open once in this time is taken to be closed for good.
_PERIOD = 30 * DAY  # Lulls are found from the periods of this length that hold a date. No job may be closer to a lull.
_SHORTEST_LULL = 366 * DAY  # The view element_load has no rows for a time of this length without jobs.
_MOST_LULLS = 16
_SPARE_DAYS = 3  # The shifts are listed for this many more days at each end of a stretch.


class Stretch(NamedTuple):
    first_at: int
    last_at: int

    @property
    def length(self) -> int:
        return self.last_at - self.first_at

    def first(self, length: int) -> "Stretch":
        """Returns the first `length` ticks of this stretch."""
        return Stretch(self.first_at, min(self.first_at + length, self.last_at))

    def meets(self, other: "Stretch") -> bool:
        return self.first_at < other.last_at and other.first_at < self.last_at

    def widened(self, by: int) -> "Stretch":
        return Stretch(self.first_at - by, self.last_at + by)


class Horizon:
    """The time for which the open spans are known. `floor` has the calendars for that time.

    Outside the horizon and in its lulls, every element counts as open, so a pass always ends.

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
            work_per_share = loads["work"] // shares  # In millions of ticks.
            most_work = int(work_per_share[floor.calendar[element] > 0].max(initial=0))
            margin = _MARGIN + _GROWTH * MILLION * most_work
            self._lulls = self._find_lulls(margin)
            self._reach(census.first_at - margin, census.last_at + margin)
        else:
            self._reach(-FAR, FAR)

    def outside(self, extent: Columns) -> int | None:
        """Returns the element for which the horizon must grow, or None if the horizon is wide enough.

        `extent` says how far the plan reaches on each element. The suspects are the elements with a calendar whose jobs
        reach beyond the horizon, and the resources with a calendar that jobs hold. The result is the suspect with the
        least open time on the side where the plan leaves the horizon.
        """
        is_outside = (extent["first_at"] < self.first_at) | (extent["last_at"] > self.last_at)
        elements = extent["element_key"][is_outside & (self.floor.calendar[extent["element_key"]] > 0)]
        suspects = np.append(elements, self._held) if is_outside.any() else elements
        if not len(suspects):
            return None
        since = max(self.first_at, self._given[1])
        until = min(self.last_at, self._given[0])
        later = self._open_time(suspects, since, self.last_at)
        earlier = self._open_time(suspects, self.first_at, until)
        open_time = later if extent["last_at"].max() > self.last_at else earlier
        return int(suspects[np.argmin(open_time)])

    def grow(self, extent: Columns, element: int) -> bool:
        """Widens the horizon on each side where the plan reaches beyond it. Returns whether a new pass is worth trying.

        It is not worth trying if the horizon cannot grow, or if many more years give `element` no more open time.
        """
        first, last = self._given
        old_first_at = self.first_at
        old_last_at = self.last_at
        least = int(extent["first_at"].min())
        most = int(extent["last_at"].max())
        self._reach(
            first - _GROWTH * (first - least) if least < self.first_at else self.first_at,
            last + _GROWTH * (most - last) if most > self.last_at else self.last_at,
        )
        sides = ((self.first_at, old_first_at), (old_last_at, self.last_at))
        opened = sum(int(self._open_time(filled(1, element), *side)[0]) for side in sides)
        added = sum(until - since for since, until in sides)
        if added <= 0:
            return False
        if added < _PATIENCE:
            return True
        # A job that holds a resource or cannot pause may never fit, even though its element is open at times.
        may_never_fit = len(self._held) > 0 or not self.floor.can_pause.all()
        if may_never_fit and added > _GROWTH * _PATIENCE:
            return False
        return opened > 0

    def fill_lulls(self) -> bool:
        """Works out the spans of each lull that a job has come near. Returns whether there was one."""
        unused = [
            lull
            for lull in self._lulls
            if not self._db.rows("results/jobs_between", limit=1, **lull.widened(_PERIOD)._asdict())
        ]
        is_any = len(unused) < len(self._lulls)
        if is_any:
            self._lulls = unused
            self._reach(self.first_at, self.last_at)
        return is_any

    def keep_only_known_spans(self) -> None:
        """Takes the lulls out of the table open_spans. The results must not say that everything is open in a lull."""
        if self._lulls:
            self._db.register("open_spans", self._known_spans)

    def _find_lulls(self, margin: int) -> list[Stretch]:
        """Returns the longest lulls between the plant's dates, in time order. Each is `margin` away from any date."""
        first_at, last_at = self._given
        if last_at - first_at < 2 * margin + _SHORTEST_LULL:
            return []
        periods = self._db.fetch("keys/dated_periods", period=_PERIOD)["period_at"]
        since = periods[:-1] + _PERIOD + margin
        until = periods[1:] - _PERIOD - margin
        longest = np.sort(np.argsort(since - until, kind="stable")[:_MOST_LULLS])
        return [Stretch(int(since[at]), int(until[at])) for at in longest if until[at] - since[at] >= _SHORTEST_LULL]

    def _open_time(self, elements: Ints, since: int, until: int) -> Ints:
        """Returns how long each of the elements is open between the two times."""
        calendars = self.floor.calendars
        calendar = self.floor.calendar[elements]
        first, last = (calendars.working_times(calendar, filled(len(elements), each)) for each in (since, until))
        return last - first

    def _reach(self, first_at: int, last_at: int) -> None:
        """Sets the ends of the horizon, and makes the table open_spans and the calendars of `floor` again."""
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
        """Returns the open spans of the whole horizon. The rows of overtime that `without` lists do not count."""
        left_out = "".join(f"|{row}|" for row in without)
        if not self.floor.calendar.any():
            return dict.fromkeys(("hours_key", "open_at", "close_at", "worked"), filled(0))
        if not self._lulls:
            return self._spans_in(Stretch(self.first_at, self.last_at), left_out)
        self._known_spans = self._spans_between_lulls(left_out)
        return _open_in(self._lulls, self._known_spans)

    def _spans_in(self, stretch: Stretch, left_out: str) -> Columns:
        """Returns the open spans within the stretch, including the spans for each size of each crew.

        `left_out` lists the rows of overtime that do not count, each between two bars.
        """
        settings = self._db.clock.settings
        first_day = stretch.first_at // DAY - _SPARE_DAYS if settings.dated else 0
        last_day = stretch.last_at // DAY + _SPARE_DAYS if settings.dated else 0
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
        """Returns the open spans of the horizon outside its lulls. They have no column `worked`."""
        firsts = [-NEVER, *(lull.last_at for lull in self._lulls)]
        lasts = [*(lull.first_at for lull in self._lulls), NEVER]
        pieces = []
        for first_at, last_at in zip(firsts, lasts, strict=True):
            spans = self._spans_in(Stretch(max(first_at, self.first_at), min(last_at, self.last_at)), left_out)
            open_at, close_at = np.clip([spans["open_at"], spans["close_at"]], first_at, last_at)
            pieces.append(np.array([spans["hours_key"], open_at, close_at])[:, open_at < close_at])
        return dict(zip(("hours_key", "open_at", "close_at"), np.hstack(pieces), strict=True))


def _open_in(lulls: list[Stretch], spans: Columns) -> Columns:
    """Returns the spans with each lull added as open time, in the form of sql/calendars/open_spans.sql."""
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

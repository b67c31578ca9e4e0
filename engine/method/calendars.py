"""Open spans, worked out for a horizon that grows until the plan lies inside it."""

from dataclasses import replace

import numpy as np

from engine.backends.base import Backend, Columns
from engine.clock import DAY, FAR, MILLION
from engine.kernels.arrays import Ints, filled
from engine.method.keys import Census
from engine.method.nodes import Nodes, element_of_node, is_free
from engine.shop.floor import Floor
from engine.shop.rules.calendars import Calendars

_MARGIN = 90 * DAY
_GROWTH = 6
_PATIENCE = 30 * 365 * DAY  # An element that never opens in this long is taken to be closed for good.


class Horizon:
    """Outside it every element counts as open, so a pass always ends. `local` is the DuckDB that has the calendars."""

    def __init__(self, db: Backend, local: Backend, floor: Floor, census: Census, nodes: Nodes) -> None:
        self._db, self._local, self._given = db, local, (census.first_at, census.last_at)
        self.floor, self.first_at, self.last_at = floor, -FAR, FAR
        loads, self._held = nodes.loads, nodes.held[floor.calendar[nodes.held] > 0]
        if floor.calendar.any() and db.clock.settings.dated:
            element = element_of_node(loads["node"])
            shares = np.where(is_free(loads["node"]), loads["jobs"], floor.units[element])
            margin = _MARGIN + _GROWTH * MILLION * int(
                (loads["work"] // shares)[floor.calendar[element] > 0].max(initial=0)
            )
            self._reach(census.first_at - margin, census.last_at + margin)
        else:
            self._reach(-FAR, FAR)

    def outside(self, extent: Columns) -> int | None:
        """An element with a calendar whose jobs reach beyond the horizon, or else a resource that they may hold."""
        is_outside = (extent["first_at"] < self.first_at) | (extent["last_at"] > self.last_at)
        elements = extent["element_key"][is_outside & (self.floor.calendar[extent["element_key"]] > 0)]
        if not len(suspects := np.append(elements[:1], self._held if is_outside.any() else elements[:0])):
            return None
        since, until = max(self.first_at, self._given[1]), min(self.last_at, self._given[0])
        later, earlier = self._open_time(suspects, since, self.last_at), self._open_time(suspects, self.first_at, until)
        return int(suspects[np.argmin(later if extent["last_at"].max() > self.last_at else earlier)])

    def grow(self, extent: Columns, element: int) -> bool:
        """Reaches further on the sides that need it. Returns False if that finds this element no more open time."""
        (first, last), before = self._given, (self.first_at, self.last_at)
        least, most = int(extent["first_at"].min()), int(extent["last_at"].max())
        self._reach(
            first - _GROWTH * (first - least) if least < self.first_at else self.first_at,
            last + _GROWTH * (most - last) if most > self.last_at else self.last_at,
        )
        sides = ((self.first_at, before[0]), (before[1], self.last_at))
        opened = sum(int(self._open_time(filled(1, element), *side)[0]) for side in sides)
        added = sum(until - since for since, until in sides)
        may_never_fit = len(self._held) or not self.floor.can_pause.all()  # Even where its element is open.
        return added > 0 and (added < _PATIENCE or (opened > 0 and not (may_never_fit and added > _GROWTH * _PATIENCE)))

    def _open_time(self, elements: Ints, since: int, until: int) -> Ints:
        calendars, calendar = self.floor.calendars, self.floor.calendar[elements]
        first, last = (calendars.working_times(calendar, filled(len(elements), each)) for each in (since, until))
        return last - first

    def _reach(self, first_at: int, last_at: int) -> None:
        clock = self._db.clock
        self.first_at, self.last_at = max(first_at, clock.limits[0]), min(last_at, clock.limits[1])
        days = (self.first_at // DAY - 3, self.last_at // DAY + 3) if clock.settings.dated else (0, 0)
        if self.floor.calendar.any():
            values = {"first_at": self.first_at, "last_at": self.last_at, "first_day": days[0], "last_day": days[1]}
            spans = self._local.fetch("calendars/open_spans", zone=clock.settings.timezone or "UTC", **values)
        else:
            spans = dict.fromkeys(("hours_key", "open_at", "close_at", "worked"), filled(0))
        self._db.register("open_spans", spans)
        count = len(self.floor.calendars.first) - 1
        calendars = Calendars.of(count, spans["hours_key"], spans["open_at"], spans["close_at"], spans["worked"])
        self.floor = replace(self.floor, calendars=calendars, horizon=(self.first_at, self.last_at))

"""The elements and their rules, by element_key."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.kernels.jit import Ints
from engine.kernels.shop.hours import TO_BEGIN, TO_END, TO_WORK, convert
from engine.kernels.shop.layout import CLOSE, OPEN, WORKED, Hours
from engine.shop.arrays import Flags, table


@dataclass
class Floor:
    is_unlimited: Flags
    units: Ints
    min_idle: Ints  # NEVER for a continuous element that may not pause.
    equipment: Ints
    hours: Ints  # Elements that keep the same hours share a number, and 0 is always open.
    setup_element: Ints  # Sorted, as `setup` is within each element.
    setup: Ints
    families: int
    span_hours: Ints  # Sorted, as `span` is within each set of hours.
    span: Ints
    now: int  # Or -NEVER.

    def __len__(self) -> int:
        return len(self.units)

    @cached_property
    def has_setups(self) -> Flags:
        return np.bincount(self.setup_element, minlength=len(self)) > 0

    @cached_property
    def shares_equipment(self) -> Flags:
        return np.bincount(self.equipment)[self.equipment] > 1

    def rules(self, elements: Ints, mirrored: bool = False) -> Ints:
        """The kernels' table of these elements, with no blocks or frozen jobs yet."""
        spans = [np.searchsorted(self.span_hours, self.hours[elements] + more) for more in (0, 1)]
        if mirrored:
            spans = [len(self.span) - row for row in reversed(spans)]
        setups = [np.searchsorted(self.setup_element, elements + more) for more in (0, 1)]
        return table(self.min_idle[elements], *spans, *setups, 0, 0)

    def spans(self, mirrored: bool) -> Ints:
        return self._mirrored_span if mirrored else self.span

    def worked(self, elements: Ints, times: Ints) -> Ints:
        """Clock time as working time."""
        return self._convert(TO_WORK, elements, times)

    def start_at(self, elements: Ints, work: Ints) -> Ints:
        """Working time as the later edge of a break."""
        return self._convert(TO_BEGIN, elements, work)

    def finish_at(self, elements: Ints, work: Ints) -> Ints:
        """Working time as the earlier edge of a break."""
        return self._convert(TO_END, elements, work)

    def _convert(self, way: int, elements: Ints, times: Ints) -> Ints:
        if not len(self.span):
            return times
        converted = times.copy()
        convert.on(len(times))(self._hours, way, np.ascontiguousarray(elements), converted)
        return converted

    @cached_property
    def _hours(self) -> Hours:
        return Hours(self.rules(np.arange(len(self))), self.span)

    @cached_property
    def _mirrored_span(self) -> Ints:
        opens, closes, worked = (self.span[::-1, column] for column in (OPEN, CLOSE, WORKED))
        return table(-closes, -opens, -(worked + (closes - opens)))

"""A shop with no rules but units, alternatives and lags, and its compact view for the tabu search and the bound."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.base.clock import MILLION, NEVER
from engine.kernels.arrays import Ints, Numbering, filled, offsets
from engine.shop.model import Dues, Shop
from engine.shop.network import Network
from engine.shop.rules import Rule
from engine.shop.schedule import Schedule


class PlainShop(NamedTuple):
    """Jobs to be finished as early as can be, in mirrored time: the last finish is minus the first start.

    A `*_from` array has a row more than there are jobs: job j owns the rows from `[j]` up to `[j + 1]`.
    """

    release: Ints  # Minus a due date, or -NEVER for a job that only its predecessors hold back.
    tail: Ints  # The least time from the job's end to the last finish, not counting the job's successors.
    successor_from: Ints
    successor_job: Ints
    successor_lag: Ints
    predecessor_from: Ints
    predecessor_job: Ints
    predecessor_lag: Ints
    mode_from: Ints
    mode_resource: Ints  # The resource of which the mode takes a unit, or -1.
    mode_duration: Ints  # Above zero wherever the resource is not -1.
    unit_from: Ints  # Resource r owns the units from `[r]` up to `[r + 1]`.


class PlainSchedule(NamedTuple):
    """A schedule of a `PlainShop`, in mirrored time. Each array has a row per job."""

    mode: Ints
    unit: Ints  # Counted across all resources, or -1.
    begin: Ints


class Relaxation:
    """The real shop without the rules that a `PlainShop` lacks. `shop` is its model, and `view` its compact view.

    `shop` has the same jobs and modes as the real shop. No schedule of the real shop starts later than the best
    schedule of `shop`.

    `in_working_time` is for a shop whose jobs all keep the same hours. Times then count only those open hours, and the
    lags are left out.

    With `start_limits`, each job's tail is its limit less `least_limit`. A schedule then starts no job before its limit
    exactly if its last finish in the view is at most minus `least_limit`.
    """

    def __init__(self, real: Shop, dues: Ints, in_working_time: bool = False, start_limits: Ints | None = None) -> None:
        self._calendars = real.floor.calendars
        floor = real.floor
        links = real.links
        self._calendar = 0
        if in_working_time:
            self._calendar = int(real.modes.calendar[real.modes.duration > 0].max(initial=0))
        due = np.minimum(real.due_by_job(dues), real.frozen_finish)
        jobs = np.flatnonzero(due < NEVER)
        due[real.ships_from_stock] = due[jobs].max(initial=-NEVER)
        none = filled(len(floor))
        links = links.only(links.share == 0)
        floor = replace(floor, min_idle=none, calendar=none, changeovers=floor.changeovers[:0], can_pause=none == 0)
        floor = replace(floor, is_unlimited=floor.is_unlimited | (floor.batch_capacity > 0), batch_capacity=none)
        lag = filled(len(links.lag)) if in_working_time else links.lag
        due_at = self.working_times(due[jobs])
        self.shop = replace(
            real,
            floor=floor,
            modes=real.modes.plain(floor),
            links=Network(real.size, links.source, links.target, lag),
            dues=Dues(
                jobs, due_at, due_at, priority=filled(len(jobs)), product=jobs, weight=filled(len(jobs), MILLION)
            ),
            release=filled(real.size, -NEVER),
            fixed_at=filled(real.size, NEVER),
        )
        limits = filled(real.size) if start_limits is None else self.working_times(start_limits)
        self.least_limit = int(limits.min(initial=NEVER))
        self.view = _view_of(self.shop, limits - self.least_limit)

    def plain_schedule(self, schedule: Schedule, in_clock_time: bool = True) -> PlainSchedule:
        """The schedule as the view sees it. A schedule of the relaxed `shop` is not `in_clock_time`."""
        first_unit = self.view.unit_from[self.view.mode_resource[schedule.mode]]
        finish = self.working_times(schedule.finish) if in_clock_time else schedule.finish
        return PlainSchedule(schedule.mode, np.where(schedule.unit < 0, -1, schedule.unit + first_unit), -finish)

    def start_of(self, last_finish: int) -> int:
        """Converts a last finish of the view to a first start on the clock."""
        return int(self._calendars.starts(filled(1, self._calendar), filled(1, -last_finish))[0])

    def last_finish_of(self, start: int) -> int:
        """Converts a first start on the clock to a last finish of the view."""
        return -int(self.working_times(filled(1, start))[0])

    def working_times(self, times: Ints) -> Ints:
        """Converts times on the clock to the times of the relaxed `shop`, which may count only open hours."""
        return self._calendars.working_times(filled(len(times), self._calendar), times) if self._calendar else times


def keeps_one_calendar(shop: Shop) -> bool:
    """Whether the shop has a calendar, and all modes that take time keep that one calendar."""
    calendars = shop.modes.calendar[shop.modes.duration > 0]
    return Rule.CALENDARS in shop.rules and calendars.min() == calendars.max()


def _view_of(shop: Shop, tail: Ints) -> PlainShop:
    floor = shop.floor
    modes = shop.modes
    due = shop.due_by_job(shop.dues.at)
    resources = Numbering(floor.resource[modes.element])
    resource = np.where(modes.takes_unit, resources(floor.resource[modes.element]), -1)
    units = filled(len(resources), 1)
    units[resource[modes.takes_unit]] = floor.units[modes.element[modes.takes_unit]]
    spare = int(shop.last_unit.max(initial=0)) + 2
    mode_count = np.bincount(resource[modes.takes_unit], minlength=len(resources))
    useful_units = np.minimum(units, mode_count + spare)
    ahead = shop.links.turned
    behind = shop.links
    return PlainShop(
        release=np.where(due < NEVER, -due, -NEVER),
        tail=tail,
        successor_from=ahead.first,
        successor_job=ahead.target,
        successor_lag=ahead.lag,
        predecessor_from=behind.first,
        predecessor_job=behind.target,
        predecessor_lag=behind.lag,
        mode_from=modes.first,
        mode_resource=resource,
        mode_duration=modes.duration,
        unit_from=offsets(useful_units),
    )

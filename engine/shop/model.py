"""The one model of a shop: jobs, numbered from 0 in the order of their keys, with their modes, links and due dates."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.clock import FAR, NEVER
from engine.kernels.arrays import Flags, Ints, Numbering, filled, least_by, most_by, ranks_by
from engine.shop.floor import Floor
from engine.shop.modes import Modes
from engine.shop.network import Network
from engine.shop.rules import Rule
from engine.shop.schedule import Schedule

LARGE = 50_000  # Jobs. A cell or part of more is justified in one quick sweep.


class Dues(NamedTuple):
    """A row per due date, sorted by job."""

    job: Ints
    at: Ints
    aim: Ints  # That less the safety time.
    priority: Ints  # The least slips last.
    product: Ints


@dataclass(frozen=True, eq=False)
class Shop:
    """Each array has a row per job. `dataclasses.replace` makes a variant."""

    floor: Floor
    key: Ints
    group: Ints  # Shops that share nothing can be planned as one. This numbers them from 0.
    modes: Modes
    links: Network
    dues: Dues
    family: Ints  # -1 for none.
    release: Ints  # The later of now and the job's own, or -NEVER.
    fixed_at: Ints  # NEVER unless the job is frozen.
    last_unit: Ints  # The unit that the job had before, or -1. A frozen job keeps it if it can.

    @property
    def size(self) -> int:
        return len(self.key)

    @cached_property
    def number(self) -> Numbering:
        """From keys to jobs."""
        return Numbering(self.key)

    @cached_property
    def is_frozen(self) -> Flags:
        return self.fixed_at != NEVER

    @cached_property
    def is_large(self) -> Flags:
        return (np.bincount(self.group) > LARGE)[self.group]

    @cached_property
    def rules(self) -> Rule:
        """Those that can matter to a schedule of this shop."""
        floor, modes = self.floor, self.modes
        on_units, calendars = modes.element[modes.takes_unit], modes.calendar[modes.duration > 0]
        has_lags, has_calendars = self.links.lag.any(), calendars.any()
        present = {
            Rule.ALTERNATIVES: len(modes.job) > self.size,
            Rule.UNITS: (floor.units[on_units] > 1).any(),
            Rule.LAGS: has_lags,
            Rule.CALENDARS: has_calendars,
            Rule.MIXED_HOURS: has_calendars and (has_lags or calendars.min() < calendars.max()),
            Rule.CHANGEOVERS: floor.has_changeovers[on_units].any(),
            Rule.CONTINUOUS: (floor.min_idle[on_units] == NEVER).any(),
            Rule.PAUSES: ((floor.min_idle[on_units] > 0) & (floor.min_idle[on_units] < NEVER)).any(),
            Rule.FROZEN: self.is_frozen.any(),
            Rule.RELEASES: self.release.max(initial=-NEVER) > -NEVER,
        }
        return Rule(sum(rule.value for rule, is_present in present.items() if is_present))

    @cached_property
    def frozen_finish(self) -> Ints:
        """NEVER for a job that is not frozen."""
        finish, jobs = filled(self.size, NEVER), np.flatnonzero(self.is_frozen)
        mode, calendars = self.modes.own[jobs], self.floor.calendars
        calendar, duration = self.modes.calendar[mode], self.modes.duration[mode]
        work = calendars.working_times(calendar, self.fixed_at[jobs]) + duration
        finish[jobs] = np.where(duration > 0, calendars.finishes(calendar, work), self.fixed_at[jobs])
        return finish

    @cached_property
    def movable_links(self) -> Network:
        """Those with no frozen end. The others have become a `start_limit` or a `finish_limit`."""
        return self.links.only(~(self.is_frozen[self.links.source] | self.is_frozen[self.links.target]))

    @cached_property
    def start_limit(self) -> Ints:
        """No unfrozen job starts before now, its release, or the finish of a frozen predecessor."""
        links = self.links.only(self.is_frozen[self.links.source])
        ready = most_by(self.size, links.target, self.frozen_finish[links.source] + links.lag, -NEVER)
        return np.maximum(self.release, ready)

    @cached_property
    def finish_limit(self) -> Ints:
        """Each job is done in time for its frozen successors."""
        links = self.links.only(self.is_frozen[self.links.target])
        return least_by(self.size, links.source, self.fixed_at[links.target] - links.lag, NEVER)

    @cached_property
    def least_duration(self) -> Ints:
        return np.minimum.reduceat(self.modes.duration, self.modes.own)

    @cached_property
    def launches(self) -> Ints:
        return np.flatnonzero(np.bincount(self.links.target, minlength=self.size) == 0)

    @cached_property
    def ships_from_stock(self) -> Flags:
        """Such a job has no duration and no link. Its start says nothing of how good a schedule is."""
        is_linked = np.bincount(np.append(self.links.source, self.links.target), minlength=self.size) > 0
        return ~is_linked & (self.least_duration == 0)

    @cached_property
    def working_launches(self) -> Ints:
        return self.launches[~self.ships_from_stock[self.launches]]

    def first_due_served(self, dues: Ints) -> Ints:
        """For each job, the row of the earliest of these dates that it leads to. With none, the count of rows."""
        place = ranks_by(dues)
        first = -self.links.most_ahead(-least_by(self.size, self.dues.job, place, len(place)))
        return np.append(np.argsort(place), len(place))[first]

    def with_frozen(self, jobs: Ints, schedule: Schedule) -> tuple["Shop", Callable[[Ints], Ints]]:
        """A variant in which these jobs stay where the schedule has them, and the new number of each mode."""
        is_frozen = np.isin(np.arange(self.size), jobs)
        stays = ~is_frozen[self.modes.job] | (schedule.mode[self.modes.job] == np.arange(len(self.modes.job)))
        variant = replace(
            self,
            modes=self.modes.only(stays),
            release=np.where(is_frozen, -NEVER, self.release),
            fixed_at=np.where(is_frozen, schedule.start, self.fixed_at),
            last_unit=np.where(is_frozen | self.is_frozen, schedule.unit, self.last_unit),
        )
        return variant, np.where(stays, np.cumsum(stays) - 1, variant.modes.own[self.modes.job]).__getitem__

    def heads(self, release: Ints, duration: Ints | None = None) -> Ints:
        """The earliest start of each job if none waits for a unit or an open hour."""
        before, duration = self.links.turned, self.least_duration if duration is None else duration
        return before.most_ahead(release, duration[before.target] + before.lag)

    def tails(self, beyond: Ints, duration: Ints | None = None) -> Ints:
        """The longest path from each job's finish onward, where `beyond` follows each job in any case."""
        after, duration = self.links, self.least_duration if duration is None else duration
        return after.most_ahead(beyond, duration[after.target] + after.lag)

    def due_by_job(self, dues: Ints) -> Ints:
        """The least of each job's own due dates, or NEVER."""
        return least_by(self.size, self.dues.job, dues, NEVER)

    def needed_at(self, dues: Ints, schedule: Schedule) -> Ints:
        """The least of each job's due dates and its successors' starts, less the lag."""
        needs = np.maximum(schedule.start[self.links.target] - self.links.lag, -FAR)
        return np.minimum(self.due_by_job(dues), least_by(self.size, self.links.source, needs, NEVER))

    def attained(self, schedule: Schedule) -> Ints:
        """The dates aimed for, with those that this schedule misses moved to when it finishes."""
        return np.maximum(self.dues.aim, schedule.finish[self.dues.job])

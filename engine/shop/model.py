"""The one model of a shop: jobs, numbered from 0 in the order of their keys, with their modes, links and due dates."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import (
    Flags,
    Ints,
    Numbering,
    count_within,
    filled,
    least_by,
    most_by,
    openings,
    ranks_by,
    rows_within,
)
from engine.kernels.records import records
from engine.shop.building import finishes_from
from engine.shop.floor import Floor
from engine.shop.modes import Modes
from engine.shop.network import Network
from engine.shop.parameters import JUSTIFYING
from engine.shop.rules import Rule
from engine.shop.rules.loads import FixedLoads
from engine.shop.rules.overlap import Timeframe, ready_times
from engine.shop.rules.roles import with_joint_hours
from engine.shop.schedule import ANY, Schedule
from engine.shop.tables import LinkRow, Slot
from engine.shop.tethers import NO_TETHERS, Tethers


class Dues(NamedTuple):
    """A row per due date, sorted by job."""

    job: Ints
    at: Ints
    aim: Ints  # That less the safety time.
    priority: Ints  # The least slips last.
    product: Ints
    weight: Ints  # How much its lateness counts within its priority, in millionths: from 0 to a million millions.

    @property
    def is_for_stock(self) -> Flags:
        """No customer waits for such a date. It has a priority of its own, below all others."""
        return self.priority > NEVER

    def of_customers(self) -> "Dues":
        return Dues(*(column[~self.is_for_stock] for column in self))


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
    tethers: Tethers = NO_TETHERS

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
    def is_under_way(self) -> Flags:
        """The frozen jobs that have started by now."""
        return self.fixed_at <= self.floor.now

    @cached_property
    def is_large(self) -> Flags:
        return (np.bincount(self.group) > JUSTIFYING.most_jobs)[self.group]

    @cached_property
    def rules(self) -> Rule:
        """Those that can matter to a schedule of this shop."""
        floor = self.floor
        modes = self.modes
        on_units = modes.element[modes.takes_unit]
        calendars = modes.calendar[modes.duration > 0]
        has_lags = self.links.lag.any()
        has_calendars = calendars.any()
        present = {
            Rule.ALTERNATIVES: len(modes.job) > self.size,
            Rule.UNITS: (floor.units[on_units] > 1).any(),
            Rule.LAGS: has_lags,
            Rule.CALENDARS: has_calendars,
            Rule.MIXED_HOURS: has_calendars and (has_lags or calendars.min() < calendars.max()),
            Rule.CHANGEOVERS: floor.has_changeovers[on_units].any(),
            Rule.CONTINUOUS: (floor.min_idle[on_units] == NEVER).any(),
            Rule.PAUSES: ((floor.min_idle[on_units] > 0) & (floor.min_idle[on_units] < NEVER)).any(),
            Rule.RESOURCES: len(modes.demands.mode) + len(self.tethers.stays.job) > 0,
            Rule.TETHERS: self.tethers.are_any,
            Rule.OVENS: floor.batch_capacity[on_units].any(),
            Rule.OVERLAP: self.links.share.any(),
            Rule.UNBROKEN: (modes.is_unbroken & (modes.setup_calendar > 0)).any(),
            Rule.FROZEN: self.is_frozen.any(),
            Rule.RELEASES: self.release.max(initial=-NEVER) > -NEVER,
        }
        return Rule(sum(rule.value for rule, is_present in present.items() if is_present))

    @cached_property
    def convoy(self) -> Ints:
        """Each job's convoy, in a shop with tethers. The jobs of a continuous element share one, as a block needs."""
        modes = self.modes
        links = self.movable_links
        in_block = modes.takes_unit & (self.floor.min_idle[modes.element] == NEVER) & ~self.is_frozen[modes.job]
        first_in_block = least_by(len(self.floor), modes.element[in_block], modes.job[in_block], NEVER)
        earlier, later = self.tethers.ends
        one = np.append(earlier, modes.job[in_block])
        other = np.append(later, first_in_block[modes.element[in_block]])
        source = np.concatenate([links.source, one, other])
        target = np.concatenate([links.target, other, one])
        return Network(self.size, source, target).loops()

    @cached_property
    def is_tethered(self) -> Flags:
        """The jobs of the convoys that have a tether."""
        if not self.tethers.are_any:
            return filled(self.size) > 0
        return np.isin(self.convoy, self.convoy[self.tethers.ends[0]])

    @cached_property
    def frozen_loads(self) -> Ints:
        """The longest job of each frozen job's load. Any other job is its own."""
        leaders = np.arange(self.size)
        modes = self.modes
        jobs = np.flatnonzero(self.is_frozen & modes.in_oven(self.floor)[modes.own])
        setup = modes.setup[modes.own]
        loads = FixedLoads()
        for job in jobs[np.lexsort((-setup[jobs], -modes.duration[modes.own[jobs]]))].tolist():
            mode = modes.own[job]
            hours = modes.calendar[mode], modes.setup_calendar[mode]
            kind = modes.element[mode], self.fixed_at[job], self.family[job], self.last_unit[job], *hours
            least_setup = setup[job] if len(set(hours)) > 1 else 0  # See `loads.setups_agree`.
            leader = loads.leader_for(kind, modes.size[mode], least_setup)
            leaders[job] = job if leader is None else leader
            loads.add(kind, leaders[job], modes.size[mode], self.floor.batch_capacity[modes.element[mode]], setup[job])
        return leaders

    @cached_property
    def frozen_finish(self) -> Ints:
        """NEVER for a job that is not frozen."""
        return finishes_from(self.floor, self.modes, self.fixed_at, self.modes.own[self.frozen_loads])

    @cached_property
    def movable_links(self) -> Network:
        """Those with no frozen end. The others have become a `start_limit` or a `finish_limit`."""
        return self.links.only(~(self.is_frozen[self.links.source] | self.is_frozen[self.links.target]))

    @cached_property
    def start_limit(self) -> Ints:
        """No unfrozen job starts before now, its release, or what a frozen predecessor allows."""
        links = self.links.only(self.is_frozen[self.links.source])
        return np.maximum(
            self.release, most_by(self.size, links.target, self.allowed(links, self.fixed, False), -NEVER)
        )

    @cached_property
    def finish_limit(self) -> Ints:
        """Each job is done in time for its frozen successors."""
        links = self.links.only(self.is_frozen[self.links.target])
        return least_by(self.size, links.source, self.allowed(links, self.fixed, True), NEVER)

    @cached_property
    def fixed(self) -> Schedule:
        """The frozen jobs, on no unit yet. Other jobs' rows mean nothing."""
        mode = np.where(self.is_frozen, self.modes.own, ANY)
        return Schedule(mode, filled(self.size, -1), self.fixed_at, self.frozen_finish, filled(self.size) > 0)

    def allowed(self, links: Network, schedule: Schedule, is_backward: bool) -> Ints:
        """For each link: the earliest start that its earlier job allows, or the latest finish that its later one does.

        Where the schedule has ANY as the other job's mode, this holds for all its modes.
        """
        given, other = (links.target, links.source) if is_backward else (links.source, links.target)
        begin, end = (-schedule.finish, -schedule.start) if is_backward else (schedule.start, schedule.finish)
        ready = end[given] + links.lag
        if len(overlaps := np.flatnonzero(links.share)):
            starts, mode = rows_within(self.modes.first, other[overlaps])
            link = np.repeat(overlaps, np.diff(starts))
            is_possible = (schedule.mode[other[link]] == ANY) | (schedule.mode[other[link]] == mode)
            link = link[is_possible]
            times = mode[is_possible]
            frame = Timeframe(
                self.floor.calendars.mirrored() if is_backward else self.floor.calendars, is_backward, self.floor.grain
            )
            rows = records(LinkRow, len(link), job=given[link], lag=links.lag[link], share=links.share[link])
            slots = records(Slot, self.size, begin=begin, end=end, mode=schedule.mode)
            ready_times(frame, rows, slots, self.modes.timing(self.floor), times)
            ready[overlaps] = most_by(len(ready), link, times, -NEVER)[overlaps]
        return -ready if is_backward else ready

    def timing_modes(self, schedule: Schedule) -> Ints:
        """The mode that times each job: its own, or the longest of its load."""
        modes = self.modes
        mode = schedule.mode
        if Rule.OVENS not in self.rules:
            return mode
        jobs = np.flatnonzero(modes.in_oven(self.floor)[mode] & (schedule.unit >= 0))
        timing = mode.copy()
        load = modes.element[mode[jobs]], schedule.unit[jobs], schedule.start[jobs]
        order = np.lexsort((-modes.setup[mode[jobs]], -modes.duration[mode[jobs]], *load))
        place = count_within(openings(*(each[order] for each in load)))
        timing[jobs[order]] = mode[jobs[order]][np.arange(len(jobs)) - place]
        return timing

    @cached_property
    def least_duration(self) -> Ints:
        return np.minimum.reduceat(self.modes.duration, self.modes.own)

    @cached_property
    def mean_duration(self) -> float:
        """The scale by which searches measure a loss."""
        return float(self.least_duration.mean())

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

    def lines(self, mode: Ints, unit: Ints) -> Ints:
        """For each job in this mode and on this unit, a number for that unit of that resource."""
        return self.floor.resource[self.modes.element[mode]] * (int(unit.max()) + 2) + unit

    def with_frozen(self, jobs: Ints, schedule: Schedule) -> tuple["Shop", Callable[[Ints], Ints]]:
        """A variant in which these jobs stay where the schedule has them, and the new number of each mode.

        The jobs before them on their units stay too, so that each keeps the changeover that it has.
        """
        lines = self.lines(schedule.mode, schedule.unit)
        line = Numbering(lines)(lines)
        last_start = most_by(self.size, line[jobs], schedule.start[jobs], -NEVER)
        is_frozen = (schedule.unit >= 0) & (schedule.start <= last_start[line]) & ~schedule.is_stranded
        is_frozen[jobs] = True
        stays = ~is_frozen[self.modes.job] | (schedule.mode[self.modes.job] == np.arange(len(self.modes.job)))
        variant, renumber = self.with_modes(stays)
        variant = replace(
            variant,
            release=np.where(is_frozen, -NEVER, self.release),
            fixed_at=np.where(is_frozen, schedule.start, self.fixed_at),
            last_unit=np.where(is_frozen | self.is_frozen, schedule.unit, self.last_unit),
        )
        return variant, renumber

    def on_floor(self, floor: Floor) -> "Shop":
        """A variant with the open hours of this floor. Its modes keep their numbers."""
        floor, modes = with_joint_hours(floor, self.modes)
        return replace(self, floor=floor, modes=modes)

    def with_modes(self, stays: Flags) -> tuple["Shop", Callable[[Ints], Ints]]:
        """A variant with only these modes, and the new number of each mode. A mode that goes gets its job's first."""
        variant = self if stays.all() else replace(self, modes=self.modes.taken(np.flatnonzero(stays)))
        return variant, np.where(stays, np.cumsum(stays) - 1, variant.modes.own[self.modes.job]).__getitem__

    def with_no_later_choice(self, schedule: Schedule) -> tuple["Shop", Schedule]:
        """A variant in which no job can take a later choice than it has in the schedule, and the schedule there."""
        preference = self.modes.preference
        variant, renumber = self.with_modes(preference <= preference[schedule.mode][self.modes.job])
        return variant, schedule._replace(mode=renumber(schedule.mode))

    @cached_property
    def is_first_choice(self) -> Flags:
        """For each mode, whether its job has no mode that it prefers."""
        return self.modes.preference_over_best == 0

    def heads(self, release: Ints) -> Ints:
        """The earliest start of each job if none waits for a unit or an open hour."""
        return self.links.turned.longest_paths(release, self.least_duration)

    def tails(self, beyond: Ints, duration: Ints | None = None) -> Ints:
        """The longest path from each job's finish onward, where `beyond` follows each job in any case."""
        return self.links.longest_paths(beyond, self.least_duration if duration is None else duration)

    def latest_finishes(self, dues: Ints) -> Ints:
        """For these due dates, if no job waits for a unit or an open hour."""
        return -self.tails(-np.minimum(self.due_by_job(dues), FAR))

    def due_by_job(self, dues: Ints) -> Ints:
        """The least of each job's own due dates, or NEVER."""
        return least_by(self.size, self.dues.job, dues, NEVER)

    def needed_at(self, dues: Ints, schedule: Schedule) -> Ints:
        """The least of each job's due dates and of what its successors allow."""
        needs = np.maximum(self.allowed(self.links, schedule, True), -FAR)
        return np.minimum(self.due_by_job(dues), least_by(self.size, self.links.source, needs, NEVER))

    def lateness(self, schedule: Schedule) -> int:
        """The total over the customers' due dates, with no weights."""
        dues = self.dues.of_customers()
        return min(sum(np.maximum(schedule.finish[dues.job] - dues.at, 0).tolist()), FAR)

    def attained(self, schedule: Schedule) -> Ints:
        """The dates aimed for, with those that this schedule misses moved to when it finishes."""
        return np.maximum(self.dues.aim, schedule.finish[self.dues.job])

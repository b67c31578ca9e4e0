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
    aim: Ints  # The due date less the safety time.
    priority: Ints  # The dates with the lowest number are the last to slip.
    product: Ints
    weight: Ints  # How much lateness counts within the priority, in millionths: from 0 to a million millions.

    @property
    def is_for_stock(self) -> Flags:
        """Marks the dates for which no customer waits. They have a priority of their own, below all others."""
        return self.priority > NEVER

    def of_customers(self) -> "Dues":
        return Dues(*(column[~self.is_for_stock] for column in self))


@dataclass(frozen=True, eq=False)
class Shop:
    """Each array has a row per job. `dataclasses.replace` makes a variant."""

    floor: Floor
    key: Ints
    group: Ints  # Shops that share nothing can be planned as one. Each is then a group, numbered from 0.
    modes: Modes
    links: Network
    dues: Dues
    family: Ints  # -1 for none.
    release: Ints  # The later of now and the job's own release, or -NEVER if there is neither.
    fixed_at: Ints  # NEVER unless the job is frozen.
    last_unit: Ints  # The unit that the job had before, or -1. A frozen job keeps that unit if it can.
    tethers: Tethers = NO_TETHERS

    @property
    def size(self) -> int:
        return len(self.key)

    @cached_property
    def number(self) -> Numbering:
        """Turns the keys of jobs into the numbers of those jobs."""
        return Numbering(self.key)

    @cached_property
    def is_frozen(self) -> Flags:
        return self.fixed_at != NEVER

    @cached_property
    def is_under_way(self) -> Flags:
        """Marks the frozen jobs that have started by now."""
        return self.fixed_at <= self.floor.now

    @cached_property
    def is_large(self) -> Flags:
        """Marks the jobs of the groups that are so large that they are justified in one quick sweep."""
        return (np.bincount(self.group) > JUSTIFYING.most_jobs)[self.group]

    @cached_property
    def rules(self) -> Rule:
        """Returns the rules that can matter to a schedule of this shop."""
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
        """Returns the number of each job's convoy, in a shop with tethers.

        The unfrozen jobs of a continuous element share one convoy, because they are placed together as a block.
        """
        modes = self.modes
        links = self.movable_links
        in_block = modes.takes_unit & (self.floor.min_idle[modes.element] == NEVER) & ~self.is_frozen[modes.job]
        first_in_block = least_by(len(self.floor), modes.element[in_block], modes.job[in_block], NEVER)
        earlier, later = self.tethers.ends
        one = np.append(earlier, modes.job[in_block])
        other = np.append(later, first_in_block[modes.element[in_block]])
        # Each tied pair gets a link in both directions, so that the jobs of a convoy form a loop.
        source = np.concatenate([links.source, one, other])
        target = np.concatenate([links.target, other, one])
        return Network(self.size, source, target).loops()

    @cached_property
    def is_tethered(self) -> Flags:
        """Marks the jobs of the convoys that have a tether."""
        if not self.tethers.are_any:
            return np.zeros(self.size, bool)
        earlier, _ = self.tethers.ends
        return np.isin(self.convoy, self.convoy[earlier])

    @cached_property
    def frozen_loads(self) -> Ints:
        """For each frozen job in an oven, returns the longest job of its load. Any other job gets its own number."""
        leaders = np.arange(self.size)
        modes = self.modes
        jobs = np.flatnonzero(self.is_frozen & modes.in_oven(self.floor)[modes.own])
        setup = modes.setup[modes.own]
        loads = FixedLoads()
        longest_first = np.lexsort((-setup[jobs], -modes.duration[modes.own[jobs]]))
        for job in jobs[longest_first].tolist():
            mode = modes.own[job]
            hours = modes.calendar[mode], modes.setup_calendar[mode]
            kind = modes.element[mode], self.fixed_at[job], self.family[job], self.last_unit[job], *hours
            setup_has_own_hours = modes.calendar[mode] != modes.setup_calendar[mode]
            least_setup = setup[job] if setup_has_own_hours else 0  # See `loads.setups_agree`.
            leader = loads.leader_for(kind, modes.size[mode], least_setup)
            leaders[job] = job if leader is None else leader
            loads.add(kind, leaders[job], modes.size[mode], self.floor.batch_capacity[modes.element[mode]], setup[job])
        return leaders

    @cached_property
    def frozen_finish(self) -> Ints:
        """Returns the finish of each frozen job, and NEVER for a job that is not frozen."""
        return finishes_from(self.floor, self.modes, self.fixed_at, self.modes.own[self.frozen_loads])

    @cached_property
    def movable_links(self) -> Network:
        """Returns the links between unfrozen jobs. The other links become a `start_limit` or a `finish_limit`."""
        return self.links.only(~(self.is_frozen[self.links.source] | self.is_frozen[self.links.target]))

    @cached_property
    def start_limit(self) -> Ints:
        """Returns the earliest start of each unfrozen job that now, its release and its frozen predecessors allow."""
        links = self.links.only(self.is_frozen[self.links.source])
        allowed_starts = self.allowed(links, self.fixed, is_backward=False)
        return np.maximum(self.release, most_by(self.size, links.target, allowed_starts, -NEVER))

    @cached_property
    def finish_limit(self) -> Ints:
        """Returns the latest finish of each job that its frozen successors allow, or NEVER if it has none."""
        links = self.links.only(self.is_frozen[self.links.target])
        allowed_finishes = self.allowed(links, self.fixed, is_backward=True)
        return least_by(self.size, links.source, allowed_finishes, NEVER)

    @cached_property
    def fixed(self) -> Schedule:
        """Returns a schedule of the frozen jobs, which are on no unit yet. The rows of other jobs mean nothing."""
        mode = np.where(self.is_frozen, self.modes.own, ANY)
        return Schedule(mode, filled(self.size, -1), self.fixed_at, self.frozen_finish, np.zeros(self.size, bool))

    def allowed(self, links: Network, schedule: Schedule, is_backward: bool) -> Ints:
        """For each link, returns the earliest start of the later job that the earlier job allows in this schedule.

        With `is_backward`, it returns the latest finish of the earlier job that the later job allows. If the schedule
        has ANY as the mode of the job that is limited, the time is one that suits all the modes of that job.
        """
        given, other = (links.target, links.source) if is_backward else (links.source, links.target)
        begin, end = (-schedule.finish, -schedule.start) if is_backward else (schedule.start, schedule.finish)
        ready = end[given] + links.lag
        overlaps = np.flatnonzero(links.share)
        if len(overlaps):
            starts, mode = rows_within(self.modes.first, other[overlaps])
            link = np.repeat(overlaps, np.diff(starts))
            is_possible = (schedule.mode[other[link]] == ANY) | (schedule.mode[other[link]] == mode)
            link = link[is_possible]
            times = mode[is_possible]  # `ready_times` replaces each of these modes with a time.
            calendars = self.floor.calendars.mirrored() if is_backward else self.floor.calendars
            frame = Timeframe(calendars, is_backward, self.floor.grain)
            rows = records(LinkRow, len(link), job=given[link], lag=links.lag[link], share=links.share[link])
            slots = records(Slot, self.size, begin=begin, end=end, mode=schedule.mode)
            ready_times(frame, rows, slots, self.modes.timing(self.floor), times)
            ready[overlaps] = most_by(len(ready), link, times, -NEVER)[overlaps]
        return -ready if is_backward else ready

    def timing_modes(self, schedule: Schedule) -> Ints:
        """For each job, returns the mode that gives the job its times: its own, or the longest mode of its load."""
        modes = self.modes
        mode = schedule.mode
        if Rule.OVENS not in self.rules:
            return mode
        jobs = np.flatnonzero(modes.in_oven(self.floor)[mode] & (schedule.unit >= 0))
        timing = mode.copy()
        load = modes.element[mode[jobs]], schedule.unit[jobs], schedule.start[jobs]
        order = np.lexsort((-modes.setup[mode[jobs]], -modes.duration[mode[jobs]], *load))
        place = count_within(openings(*(each[order] for each in load)))
        jobs = jobs[order]
        longest_of_load = jobs[np.arange(len(jobs)) - place]
        timing[jobs] = mode[longest_of_load]
        return timing

    @cached_property
    def least_duration(self) -> Ints:
        return np.minimum.reduceat(self.modes.duration, self.modes.own)

    @cached_property
    def mean_duration(self) -> float:
        """Returns the mean of the jobs' least durations, which is the scale by which searches measure a loss."""
        return float(self.least_duration.mean())

    @cached_property
    def launches(self) -> Ints:
        """Returns the jobs that have no predecessor."""
        return np.flatnonzero(np.bincount(self.links.target, minlength=self.size) == 0)

    @cached_property
    def ships_from_stock(self) -> Flags:
        """Marks the jobs that have no duration and no link. Their starts say nothing of how good a schedule is."""
        is_linked = np.bincount(np.append(self.links.source, self.links.target), minlength=self.size) > 0
        return ~is_linked & (self.least_duration == 0)

    @cached_property
    def working_launches(self) -> Ints:
        """Returns the jobs that have no predecessor, except for the jobs that ship from stock."""
        return self.launches[~self.ships_from_stock[self.launches]]

    def first_due_served(self, dues: Ints) -> Ints:
        """For each job, returns the row of the earliest date in `dues` that the job leads to.

        `dues` has a date for each row of `self.dues`. A job that leads to no date gets `len(dues)`.
        """
        place = ranks_by(dues)
        own_first = least_by(self.size, self.dues.job, place, len(place))
        first = -self.links.most_ahead(-own_first)
        return np.append(np.argsort(place), len(place))[first]

    def lines(self, mode: Ints, unit: Ints) -> Ints:
        """Takes a mode and a unit for each job. Returns numbers that are equal for jobs on one unit of one resource."""
        numbers_per_resource = int(unit.max()) + 2  # The units are numbered from -1, which stands for no unit.
        return self.floor.resource[self.modes.element[mode]] * numbers_per_resource + unit

    def with_frozen(self, jobs: Ints, schedule: Schedule) -> tuple["Shop", Callable[[Ints], Ints]]:
        """Returns a variant in which `jobs` stay where the schedule has them, and a function that renumbers modes.

        The jobs before them on their units stay too, so that each job keeps the changeover that it has. The function
        turns modes of this shop into modes of the variant.
        """
        lines = self.lines(schedule.mode, schedule.unit)
        line = Numbering(lines)(lines)
        last_start = most_by(self.size, line[jobs], schedule.start[jobs], -NEVER)
        is_frozen = (schedule.unit >= 0) & (schedule.start <= last_start[line]) & ~schedule.is_stranded
        is_frozen[jobs] = True
        is_scheduled = schedule.mode[self.modes.job] == np.arange(len(self.modes.job))
        stays = ~is_frozen[self.modes.job] | is_scheduled
        variant, renumber = self.with_modes(stays)
        variant = replace(
            variant,
            release=np.where(is_frozen, -NEVER, self.release),
            fixed_at=np.where(is_frozen, schedule.start, self.fixed_at),
            last_unit=np.where(is_frozen | self.is_frozen, schedule.unit, self.last_unit),
        )
        return variant, renumber

    def on_floor(self, floor: Floor) -> "Shop":
        """Returns a variant of the shop with the open hours of this floor. The modes keep their numbers."""
        floor, modes = with_joint_hours(floor, self.modes)
        return replace(self, floor=floor, modes=modes)

    def with_modes(self, stays: Flags) -> tuple["Shop", Callable[[Ints], Ints]]:
        """Returns a variant with only the modes that `stays` marks, and a function that renumbers modes.

        The function turns modes of this shop into modes of the variant. For a mode that is dropped, the function gives
        the first mode of the same job.
        """
        variant = self if stays.all() else replace(self, modes=self.modes.taken(np.flatnonzero(stays)))
        new_number = np.where(stays, np.cumsum(stays) - 1, variant.modes.own[self.modes.job])
        return variant, new_number.__getitem__

    def with_no_later_choice(self, schedule: Schedule) -> tuple["Shop", Schedule]:
        """Returns a variant in which no job can take a later choice than it has in the schedule.

        The second result is the schedule with the mode numbers of that variant.
        """
        preference = self.modes.preference
        variant, renumber = self.with_modes(preference <= preference[schedule.mode][self.modes.job])
        return variant, schedule._replace(mode=renumber(schedule.mode))

    @cached_property
    def is_first_choice(self) -> Flags:
        """For each mode, returns whether the job prefers no other mode to this one."""
        return self.modes.preference_over_best == 0

    def heads(self, release: Ints) -> Ints:
        """Returns the earliest start of each job from these releases, if no job waits for a unit or an open hour."""
        return self.links.turned.longest_paths(release, self.least_duration)

    def tails(self, beyond: Ints, duration: Ints | None = None) -> Ints:
        """Returns the length of the longest path from each job's finish onward.

        `beyond` is the time that follows each job in any case. The durations are the least ones unless they are given.
        """
        return self.links.longest_paths(beyond, self.least_duration if duration is None else duration)

    def latest_finishes(self, dues: Ints) -> Ints:
        """Returns the latest finish of each job that meets `dues`, if no job waits for a unit or an open hour."""
        return -self.tails(-np.minimum(self.due_by_job(dues), FAR))

    def due_by_job(self, dues: Ints) -> Ints:
        """Takes a date for each row of `self.dues`. Returns the earliest of each job's own dates, or NEVER."""
        return least_by(self.size, self.dues.job, dues, NEVER)

    def needed_at(self, dues: Ints, schedule: Schedule) -> Ints:
        """Returns when each job must finish, to meet its own due dates and its successors in this schedule."""
        needs = np.maximum(self.allowed(self.links, schedule, is_backward=True), -FAR)
        return np.minimum(self.due_by_job(dues), least_by(self.size, self.links.source, needs, NEVER))

    def lateness(self, schedule: Schedule) -> int:
        """Returns the total lateness of the schedule over the customers' due dates, with no weights."""
        dues = self.dues.of_customers()
        late_by = np.maximum(schedule.finish[dues.job] - dues.at, 0)
        return min(sum(late_by.tolist()), FAR)

    def attained(self, schedule: Schedule) -> Ints:
        """Returns the dates aimed for. A date that the schedule misses is moved to the finish of its job."""
        return np.maximum(self.dues.aim, schedule.finish[self.dues.job])

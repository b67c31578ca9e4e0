"""From a job's further resources to its modes: one for each element and way of filling its roles."""

from dataclasses import replace

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.kernels.arrays import Flags, Ints, count_within, filled, most_by, openings, rows_within
from engine.shop.floor import Floor
from engine.shop.modes import Demands, Modes
from engine.shop.rules.joint_calendars import open_together
from engine.shop.rules.matching import Matching, TimedUse, Way

MOST_WAYS = 20_000


class Roles:
    """A way to fill a job's roles is a number with a digit for each role. A row with no role is a role of its own."""

    def __init__(self, keys: Ints, job: Ints, rows: Columns) -> None:
        """`keys` are those of all the jobs, and `job` has the number of each row's."""
        order = np.lexsort((rows["is_for_setup"], rows["units"], rows["element_key"], rows["role_key"], job))
        self._rows = {name: column[order] for name, column in rows.items()}
        job = job[order]
        opens = openings(job, self._rows["role_key"])
        self._first_row = np.flatnonzero(opens)
        self._job = job[self._first_row]  # Of each role.
        self._count = np.diff(self._first_row, append=len(job))  # The candidates for each role.
        self._ways = filled(len(keys), 1)  # Of each job.
        self._weight = filled(len(self._job))  # Of each role's digit.
        place = count_within(openings(self._job))
        for digit in range(int(place.max(initial=-1)) + 1):
            roles = np.flatnonzero(place == digit)
            self._weight[roles] = self._ways[self._job[roles]]
            self._ways[self._job[roles]] *= self._count[roles]
            if self._ways.max() > MOST_WAYS:
                raise Refusal("too many ways", keys[[np.argmax(self._ways)]])
        # A stored plan has no row for what a job held for a setup of no length, so that is the next best guess.
        likeliest_first = np.lexsort((-self._rows["is_for_setup"], -self._rows["was_chosen"], np.cumsum(opens)))
        chosen = likeliest_first[self._first_row] - self._first_row
        self.previous_choice = filled(len(keys))
        np.add.at(self.previous_choice, self._job, chosen * self._weight)

    def filled_in(self, floor: Floor, modes: Modes) -> tuple[Floor, Modes]:
        """Returns the floor with the joint calendars, and a copy of each mode for each way to fill the job's roles."""
        source = np.repeat(np.arange(len(modes.job)), np.where(modes.duration > 0, self._ways[modes.job], 1))
        modes = modes.taken(source)
        choice = count_within(openings(source))
        working = np.flatnonzero(modes.duration > 0)
        starts, role = rows_within(np.searchsorted(self._job, np.arange(len(modes.first))), modes.job[working])
        mode = np.repeat(working, np.diff(starts))
        row = self._first_row[role] + choice[mode] // self._weight[role] % self._count[role]
        element = self._rows["element_key"][row]
        is_for_setup = self._rows["is_for_setup"][row] > 0
        units, role_key, key = (self._rows[name][row] for name in ("units", "role_key", "demand_key"))
        demands = Demands(mode, element, units, is_for_setup, role_key, key)
        count = len(modes.job)
        preference = modes.preference + np.bincount(mode, self._rows["preference"][row] - 1, count).astype(np.int64)
        return with_joint_hours(floor, replace(modes, choice=choice, demands=demands, preference=preference))


def with_joint_hours(floor: Floor, modes: Modes) -> tuple[Floor, Modes]:
    """Returns the floor with joint calendars, and the modes with the hours in which all that they hold is open."""
    demands = modes.demands
    count = len(modes.job)
    of_element = floor.calendar[modes.element]
    of_demand = floor.calendar[demands.element]
    if not of_demand.any():
        return floor, replace(modes, calendar=of_element, setup_calendar=of_element)
    own = np.arange(count)
    is_held = ~demands.is_for_setup
    owners = np.concatenate([own, demands.mode[is_held], count + own, count + demands.mode])
    given = np.concatenate([of_element, of_demand[is_held], of_element, of_demand])
    calendars, combined = open_together(floor.calendars, 2 * count, owners, given)
    modes = replace(modes, calendar=combined[:count], setup_calendar=combined[count:])
    return replace(floor, calendars=calendars), modes


def has_enough_units(floor: Floor, modes: Modes) -> Flags:
    """Whether there are units for all that each mode holds at once."""
    demands = modes.demands
    own = np.flatnonzero(modes.takes_unit)
    mode = np.append(demands.mode, own)
    element = np.append(demands.element, modes.element[own])
    keys, first, which = np.unique(mode * len(floor) + floor.resource[element], return_index=True, return_inverse=True)
    is_short = np.bincount(which, np.append(demands.units, filled(len(own), 1))) > floor.units[element[first]]
    return np.bincount(mode[first][is_short & ~floor.is_unlimited[element[first]]], minlength=len(modes.job)) == 0


def frozen_choices(floor: Floor, modes: Modes, start: Ints, finish: Ints, is_preferred: Flags) -> Ints:
    """One mode for each frozen job, such that no resource is overdrawn. `finish` and `is_preferred` are by mode.

    A job takes its preferred mode, the one that it had before, if it can. Then comes the mode that is done first, then
    the first choice, and then the one that holds least beyond its setup. A job for which no mode is found keeps its
    best, and the placer refuses the plant.
    """
    demands = modes.demands
    held_throughout = np.bincount(demands.mode, ~demands.is_for_setup, len(modes.job))
    rank = np.lexsort((held_throughout, modes.preference, finish, ~is_preferred, modes.job))
    capacity = np.where(floor.is_unlimited, NEVER, floor.units)
    matching = Matching(dict(zip(floor.resource.tolist(), capacity.tolist(), strict=True)))
    ways = _Ways(floor, modes, start[modes.job], finish)
    jobs = np.flatnonzero(start != NEVER)
    may_search = True
    for job in jobs[np.lexsort((start[jobs], modes.counts[jobs] > 1))].tolist():
        own = rank[modes.first[job] : modes.first[job + 1]].tolist()
        if matching.add(job, [ways.of(mode, with_changeover=True) for mode in own]):
            continue
        least = [ways.of(mode, with_changeover=False) for mode in own]
        if not matching.add(job, least) and may_search:
            may_search = matching.add(job, least, is_thorough=True)
    return rank[modes.own + np.array([matching.chosen.get(job, 0) for job in range(len(start))])]


class _Ways:
    """What the modes of frozen jobs hold, and when. `start` and `finish` are by mode."""

    def __init__(self, floor: Floor, modes: Modes, start: Ints, finish: Ints) -> None:
        self._floor = floor
        self._modes = modes
        self._start = start
        self._finish = finish
        self._first_demand = np.searchsorted(modes.demands.mode, np.arange(len(modes.job) + 1))
        self._is_held = np.isin(floor.resource, floor.resource[modes.demands.element])
        self._changeover = most_by(len(floor), floor.changeovers["element"], floor.changeovers["work"], 0)

    def of(self, mode: int, *, with_changeover: bool) -> Way:
        """Returns what the mode holds, and when. The job before is not known yet, so the longest changeover counts."""
        floor = self._floor
        modes = self._modes
        element = modes.element[mode]
        start = int(self._start[mode])
        finish = int(self._finish[mode])
        may_change_over = with_changeover and start > floor.now
        since = start - int(self._changeover[element]) if may_change_over else start
        holds = []
        if modes.takes_unit[mode] and self._is_held[element] and not floor.batch_capacity[element]:
            holds.append(TimedUse(int(floor.resource[element]), 1, start, finish))
        for row in range(self._first_demand[mode], self._first_demand[mode + 1]):
            until = self._set_up_at(mode) if modes.demands.is_for_setup[row] else finish
            resource = int(floor.resource[modes.demands.element[row]])
            holds.append(TimedUse(resource, int(modes.demands.units[row]), since, until))
        return tuple(hold for hold in holds if hold.since < hold.until)

    def _set_up_at(self, mode: int) -> int:
        if not (setup := self._modes.setup[mode]):
            return int(self._start[mode])
        calendars = self._floor.calendars
        calendar = self._modes.setup_calendar[[mode]]
        return int(calendars.finishes(calendar, calendars.working_times(calendar, self._start[[mode]]) + setup)[0])

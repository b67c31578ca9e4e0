"""From a job's further resources to its modes: one for each element and way of filling its roles."""

from dataclasses import replace

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.kernels.arrays import Flags, Ints, count_within, filled, openings, rows_within
from engine.shop.floor import Floor
from engine.shop.modes import Demands, Modes
from engine.shop.rules.hours import open_together

_MOST_WAYS = 20_000


class Roles:
    """A way to fill a job's roles is a number with a digit for each role. A row with no role is a role of its own."""

    def __init__(self, keys: Ints, job: Ints, rows: Columns) -> None:
        """`keys` are those of all the jobs, and `job` has the number of each row's."""
        order = np.lexsort((rows["is_for_setup"], rows["units"], rows["element_key"], rows["role_key"], job))
        self._rows, job = {name: column[order] for name, column in rows.items()}, job[order]
        opens = openings(job, self._rows["role_key"])
        self._first_row = np.flatnonzero(opens)
        self._job, self._count = job[self._first_row], np.diff(self._first_row, append=len(job))
        self._ways, self._weight, place = (
            filled(len(keys), 1),
            filled(len(self._job)),
            count_within(openings(self._job)),
        )
        for digit in range(int(place.max(initial=-1)) + 1):
            roles = np.flatnonzero(place == digit)
            self._weight[roles] = self._ways[self._job[roles]]
            self._ways[self._job[roles]] *= self._count[roles]
            if self._ways.max() > _MOST_WAYS:
                raise Refusal("too many ways", keys[[np.argmax(self._ways)]])
        # A stored plan has no row for what a job held for a setup of no length, so that is the next best guess.
        likeliest_first = np.lexsort((-self._rows["is_for_setup"], -self._rows["was_chosen"], np.cumsum(opens)))
        chosen = likeliest_first[self._first_row] - self._first_row
        self.previous_choice = filled(len(keys))
        np.add.at(self.previous_choice, self._job, chosen * self._weight)

    def filled_in(self, floor: Floor, modes: Modes) -> tuple[Floor, Modes]:
        """The floor gains the calendars in which each mode's resources are open together."""
        source = np.repeat(np.arange(len(modes.job)), np.where(modes.duration > 0, self._ways[modes.job], 1))
        modes, choice = modes.taken(source), count_within(openings(source))
        working = np.flatnonzero(modes.duration > 0)
        starts, role = rows_within(np.searchsorted(self._job, np.arange(len(modes.first))), modes.job[working])
        mode = np.repeat(working, np.diff(starts))
        row = self._first_row[role] + choice[mode] // self._weight[role] % self._count[role]
        element, is_for_setup = self._rows["element_key"][row], self._rows["is_for_setup"][row] > 0
        demands = Demands(mode, element, self._rows["units"][row], is_for_setup, self._rows["demand_key"][row])
        modes, count = replace(modes, choice=choice, demands=demands), len(modes.job)
        if not floor.calendar[element].any():
            return floor, modes
        own, held, calendar = np.arange(count), ~is_for_setup, floor.calendar[element]
        owners = np.concatenate([own, mode[held], count + own, count + mode])
        given = np.concatenate([modes.calendar, calendar[held], modes.calendar, calendar])
        calendars, combined = open_together(floor.calendars, 2 * count, owners, given)
        return replace(floor, calendars=calendars), replace(
            modes, calendar=combined[:count], setup_calendar=combined[count:]
        )


def has_enough_units(floor: Floor, modes: Modes) -> Flags:
    """Whether there are units for all that each mode holds at once."""
    demands, own = modes.demands, np.flatnonzero(modes.takes_unit)
    mode, element = np.append(demands.mode, own), np.append(demands.element, modes.element[own])
    keys, first, which = np.unique(mode * len(floor) + floor.resource[element], return_index=True, return_inverse=True)
    is_short = np.bincount(which, np.append(demands.units, filled(len(own), 1))) > floor.units[element[first]]
    return np.bincount(mode[first][is_short & ~floor.is_unlimited[element[first]]], minlength=len(modes.job)) == 0


def frozen_choices(floor: Floor, modes: Modes, start: Ints, finish: Ints, is_preferred: Flags) -> Ints:
    """One mode for each frozen job: with its resources free of the frozen jobs before it, and then done first.

    Of such modes, the one that holds least beyond its setup. `finish` is by mode. Jobs with no choice go first.
    """
    jobs, demands = np.flatnonzero(start != NEVER), modes.demands
    chosen, resource = modes.own.copy(), floor.resource[demands.element]
    first = np.searchsorted(demands.mode, np.arange(len(modes.job) + 1))
    rows = rows_within(first, chosen[jobs[modes.counts[jobs] == 1]])[1]
    for job in sorted(jobs[modes.counts[jobs] > 1].tolist(), key=start.__getitem__):

        def trouble(mode: int, job: int = job, rows: Ints = rows) -> tuple[bool, bool, int, int]:
            others = demands.mode[rows]
            meeting = rows[(start[modes.job[others]] < finish[mode]) & (finish[others] > start[job])]
            own = np.arange(first[mode], first[mode + 1])
            used = (
                np.bincount(resource[meeting], demands.units[meeting], len(floor))[resource[own]] + demands.units[own]
            )
            is_short = (used > floor.units[demands.element[own]]) & ~floor.is_unlimited[demands.element[own]]
            held_throughout = int(np.count_nonzero(~demands.is_for_setup[own]))
            return not is_preferred[mode], bool(is_short.any()), int(finish[mode]), held_throughout

        chosen[job] = min(range(modes.first[job], modes.first[job + 1]), key=trouble)
        rows = np.append(rows, np.arange(first[chosen[job]], first[chosen[job] + 1]))
    return chosen

"""The modes of a shop, from its rows: elements, then setups and sizes, then roles, and then only those that can fit."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import DAY, NEVER
from engine.base.refusal import Kind, Refusal
from engine.kernels.arrays import Flags, Ints, Numbering, filled, least_by, openings
from engine.shop.floor import Floor
from engine.shop.modes import Modes
from engine.shop.rules.changeovers import changeovers_between
from engine.shop.rules.crews import choice_of_sizes, with_sizes
from engine.shop.rules.hours import fit_each
from engine.shop.rules.roles import Roles, frozen_choices, has_enough_units

_USUAL_WEEKS = 28 * DAY  # For so long at each end of the horizon, a calendar has no overtime, and seldom a closure.


class Built(NamedTuple):
    floor: Floor  # With any calendars that the modes add.
    modes: Modes
    previous_choice: Ints  # How the previous plan filled each job's roles.


def build_modes(
    floor: Floor,
    number: Numbering,
    jobs: Columns,
    alternatives: Columns,
    details: Columns | None,
    demands: Columns | None,
    previous_sizes: Columns | None,
) -> Built:
    """`jobs` is in the order of the jobs' numbers."""
    modes = _on_elements(floor, number, jobs, alternatives)
    previous_choice = filled(len(number))
    is_frozen = jobs["fixed_at"] != NEVER
    if details:
        modes = _with_details(floor, modes, number(details["job_key"]), details)
        modes = _only(number, modes, (modes.size >= 0) | ~modes.takes_unit, "too large")
    has_chosen = filled(len(number)) > 0  # The previous plan has filled a role of the job, or given it a crew's size.
    if demands and len(demands["job_key"]):
        roles = Roles(number.keys, number(demands["job_key"]), demands)
        (floor, modes) = roles.filled_in(floor, modes)
        previous_choice = roles.previous_choice
        has_chosen[number(demands["job_key"][demands["was_chosen"] > 0])] = True
    if len(floor.crews.element):
        floor, modes = with_sizes(floor, modes)
    if previous_sizes:
        job = number(previous_sizes["job_key"])
        element = previous_sizes["element_key"]
        size = previous_sizes["size"]
        previous_choice += choice_of_sizes(floor, len(number), job, element, size)
        has_chosen[job] = True
    if len(modes.demands.mode):
        modes = _only(number, modes, has_enough_units(floor, modes), "too few units")
    modes = _open_for_pins(floor, number, _unbroken_for_max_lags(floor, modes, jobs), jobs)
    if len(modes.demands.mode) and (is_frozen & (modes.counts > 1)).any():
        is_preferred = has_chosen[modes.job] & (modes.choice == previous_choice[modes.job])
        finish = finishes_from(floor, modes, jobs["fixed_at"][modes.job])
        chosen = frozen_choices(floor, modes, jobs["fixed_at"], finish, is_preferred)[modes.job]
        modes = modes.taken(np.flatnonzero(~is_frozen[modes.job] | (chosen == np.arange(len(chosen)))))
    if modes.is_unbroken.any() or len(modes.demands.mode):
        modes = _only(number, modes, is_frozen[modes.job] | _ever_fits(floor, modes), "never fits")
    if (in_oven := modes.in_oven(floor) & ~is_frozen[modes.job]).any():
        source = np.repeat(np.arange(len(in_oven)), 1 + in_oven)  # Whether a load waits for a job is a choice too.
        modes = replace(modes.taken(source), may_delay_load=in_oven[source] & openings(source))
    if modes.preference.any():  # Where a job's first choice is impossible, the next one takes its place.
        modes = replace(modes, preference=modes.preference_over_best)
    return Built(floor, modes, previous_choice)


def finishes_from(floor: Floor, modes: Modes, start: Ints, chosen: Ints | None = None) -> Ints:
    """When each mode, or each chosen one, ends if it is frozen at this start. NEVER stays as it is."""
    rows = np.flatnonzero(start != NEVER)
    finish = start.copy()
    if len(rows):
        timing = modes.timing(floor)[rows if chosen is None else chosen[rows]]
        times = start[rows]
        timing["is_unbroken"] = 0
        fit_each(floor.calendars, timing, times)
        finish[rows] = times
    return finish


def _on_elements(floor: Floor, number: Numbering, jobs: Columns, alternatives: Columns) -> Modes:
    job = np.arange(len(number))
    element = jobs["element_key"]
    duration = jobs["duration"]
    if not len(choosers := number(alternatives["job_key"])):
        return Modes.on_elements(floor, len(number), job, element, duration)
    job = np.append(job, choosers)
    element = np.append(element, alternatives["element_key"])
    duration = np.append(duration, alternatives["duration"])
    preference = np.append(filled(len(number)), alternatives["preference"] - 1)
    order = np.lexsort((element, np.arange(len(job)) >= len(number), job))
    modes = Modes.on_elements(floor, len(number), job[order], element[order], duration[order])
    return replace(modes, preference=preference[order])


def _with_details(floor: Floor, modes: Modes, job: Ints, details: Columns) -> Modes:
    wanted = modes.job * len(floor) + modes.element
    given = job * len(floor) + details["element_key"]
    pairs = Numbering(wanted, given)
    columns = {}
    for name in ("setup", "size"):
        (values := filled(len(pairs)))[pairs(given)] = details[name]
        columns[name] = values[pairs(wanted)]
    return replace(modes, setup=np.minimum(columns["setup"], modes.duration), size=columns["size"])


def _ever_fits(floor: Floor, modes: Modes) -> Flags:
    """Within the calendars' horizon. What needs an element that is never open there is left to a longer one."""
    first_at, last_at = floor.horizon
    last_of_an_element = floor.calendar[floor.stands_for].max()  # The later calendars are joint, or of a crew's size.
    is_doubted = modes.is_unbroken | (modes.setup_calendar > last_of_an_element)
    if not len(rows := np.flatnonzero(is_doubted & (modes.setup_calendar > 0) & (modes.duration > 0))):
        return filled(len(modes.job)) == 0
    timing = modes.timing(floor)[rows]
    finish = filled(len(rows), first_at)
    may_pause = timing["is_unbroken"] == 0
    timing["work"][may_pause], timing["setup"][may_pause] = 1, np.minimum(timing["setup"][may_pause], 1)
    fit_each(floor.calendars, timing, finish)
    opened = [floor.calendars.working_times(floor.calendar, filled(len(floor), each)) for each in floor.horizon]
    is_closed = (opened[0] == opened[1])[floor.stands_for]
    fits = is_closed[modes.element] | (
        np.bincount(modes.demands.mode, is_closed[modes.demands.element], len(modes.job)) > 0
    )
    fits[np.setdiff1d(np.arange(len(fits)), rows[finish > last_at])] = True
    return fits


def _unbroken_for_max_lags(floor: Floor, modes: Modes, jobs: Columns) -> Modes:
    """A job at either end of a max_lag does not pause over closed time, as a pause would get round the limit.

    A job still pauses if it is longer than any usual open span, or if a min_idle ties it to the other jobs of its run.
    """
    is_affected = (jobs["has_max_lag"] > 0)[modes.job] & (modes.duration > 0) & (modes.setup_calendar > 0)
    if not len(rows := np.flatnonzero(is_affected & (floor.min_idle[modes.element] == 0))):
        return modes
    timing = modes.timing(floor)[rows]
    timing["is_unbroken"] = 1
    is_unbroken = modes.is_unbroken.copy()
    for since in (floor.horizon[0], floor.horizon[1] - _USUAL_WEEKS):
        finish = filled(len(rows), since)
        fit_each(floor.calendars, timing, finish)
        is_unbroken[rows] |= finish <= since + _USUAL_WEEKS
    return replace(modes, is_unbroken=is_unbroken)


def _open_for_pins(floor: Floor, number: Numbering, modes: Modes, jobs: Columns) -> Modes:
    """Moves the `fixed_at` of each pinned job on to the first time at which it can start, and keeps the modes that can.

    Unlike another frozen job, a pinned one starts in open time, and does not pause where no job may. One that is pinned
    to now is not under way, so its machine must be set up for it already.
    """
    if not len(rows := np.flatnonzero((jobs["is_pinned"] > 0)[modes.job] & (modes.duration > 0))):
        return modes
    job = modes.job[rows]
    element = modes.element[rows]
    first_hours = np.where(modes.setup[rows] > 0, modes.setup_calendar[rows], modes.calendar[rows])
    finish = jobs["fixed_at"][job]
    start = floor.calendars.starts(first_hours, floor.calendars.working_times(first_hours, finish.copy()))
    fit_each(floor.calendars, modes.timing(floor)[rows], finish)
    start = np.where(modes.is_unbroken[rows], finish - modes.duration[rows], start)
    jobs["fixed_at"][job] = least_by(len(number), job, start, NEVER)[job]
    opening = changeovers_between(floor.changeovers, element, floor.last_family[element], jobs["family_key"][job])
    if len(too_soon := np.unique(job[(start == floor.now) & (opening > 0)])):
        raise Refusal("early changeover", number.keys[too_soon])
    return modes.taken(np.setdiff1d(np.arange(len(modes.job)), rows[start > jobs["fixed_at"][job]]))


def _only(number: Numbering, modes: Modes, is_possible: Flags, otherwise: Kind) -> Modes:
    if is_possible.all():
        return modes
    for job in np.flatnonzero(~np.logical_or.reduceat(is_possible, modes.own))[:1]:
        raise Refusal(otherwise, number.keys[[job]], modes.element[modes.first[job]])
    return modes.taken(np.flatnonzero(is_possible))

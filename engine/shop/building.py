"""Builds the modes of a shop from its rows.

Each job first gets a mode for each of its elements. The setups and sizes are added next, and then the ways to fill the
job's roles. Last, the modes that can never fit are removed.
"""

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

# For this long at each end of the horizon, a calendar has no overtime, and seldom a closure.
_USUAL_WEEKS = 28 * DAY


class Built(NamedTuple):
    floor: Floor  # The given floor, with any calendars that the modes add.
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
    """Returns the modes of all jobs. Raises Refusal if a job is left with no mode.

    The rows of `jobs` must be in the order of the jobs' numbers. The `fixed_at` of a pinned job in `jobs` may be moved
    later, into open time.
    """
    modes = _on_elements(floor, number, jobs, alternatives)
    previous_choice = filled(len(number))
    is_frozen = jobs["fixed_at"] != NEVER
    if details:
        modes = _with_details(floor, modes, number(details["job_key"]), details)
        modes = _only(number, modes, (modes.size >= 0) | ~modes.takes_unit, "too large")
    # Marks the jobs for which the previous plan has filled a role, or has chosen the size of a crew.
    has_chosen = np.zeros(len(number), bool)
    if demands and len(demands["job_key"]):
        roles = Roles(number.keys, number(demands["job_key"]), demands)
        floor, modes = roles.filled_in(floor, modes)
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
    modes = _unbroken_for_max_lags(floor, modes, jobs)
    modes = _open_for_pins(floor, number, modes, jobs)
    if len(modes.demands.mode) and (is_frozen & (modes.counts > 1)).any():
        is_preferred = has_chosen[modes.job] & (modes.choice == previous_choice[modes.job])
        finish = finishes_from(floor, modes, jobs["fixed_at"][modes.job])
        chosen = frozen_choices(floor, modes, jobs["fixed_at"], finish, is_preferred)[modes.job]
        is_chosen = chosen == np.arange(len(chosen))
        modes = modes.taken(np.flatnonzero(~is_frozen[modes.job] | is_chosen))
    if modes.is_unbroken.any() or len(modes.demands.mode):
        modes = _only(number, modes, is_frozen[modes.job] | _ever_fits(floor, modes), "never fits")
    in_oven = modes.in_oven(floor) & ~is_frozen[modes.job]
    if in_oven.any():
        # Whether a load waits for a job is a choice too, so each mode in an oven becomes two modes.
        copies = np.where(in_oven, 2, 1)
        source = np.repeat(np.arange(len(in_oven)), copies)
        modes = replace(modes.taken(source), may_delay_load=in_oven[source] & openings(source))
    if modes.preference.any():  # Where a job's first choice is impossible, its next choice becomes the first.
        modes = replace(modes, preference=modes.preference_over_best)
    return Built(floor, modes, previous_choice)


def finishes_from(floor: Floor, modes: Modes, start: Ints, chosen: Ints | None = None) -> Ints:
    """For each time in `start`, returns the finish of a mode that is frozen at that time. NEVER gives NEVER.

    `chosen` names the mode for each row of `start`. Without `chosen`, `start` has a row per mode.
    """
    rows = np.flatnonzero(start != NEVER)
    finish = start.copy()
    if len(rows):
        frozen_modes = rows if chosen is None else chosen[rows]
        timing = modes.timing(floor)[frozen_modes]
        times = start[rows]
        timing["is_unbroken"] = 0
        fit_each(floor.calendars, timing, times)
        finish[rows] = times
    return finish


def _on_elements(floor: Floor, number: Numbering, jobs: Columns, alternatives: Columns) -> Modes:
    """Returns a mode for each job on its own element, followed by a mode for each of the job's alternatives."""
    job = np.arange(len(number))
    element = jobs["element_key"]
    duration = jobs["duration"]
    choosers = number(alternatives["job_key"])
    if not len(choosers):
        return Modes.on_elements(floor, len(number), job, element, duration)
    job = np.append(job, choosers)
    element = np.append(element, alternatives["element_key"])
    duration = np.append(duration, alternatives["duration"])
    preference = np.append(filled(len(number)), alternatives["preference"] - 1)
    is_alternative = np.arange(len(job)) >= len(number)
    order = np.lexsort((element, is_alternative, job))
    modes = Modes.on_elements(floor, len(number), job[order], element[order], duration[order])
    return replace(modes, preference=preference[order])


def _with_details(floor: Floor, modes: Modes, job: Ints, details: Columns) -> Modes:
    """Returns the modes with their setups and their sizes in an oven. `job` is the job of each row of `details`."""
    wanted = modes.job * len(floor) + modes.element
    given = job * len(floor) + details["element_key"]
    pairs = Numbering(wanted, given)
    columns = {}
    for name in ("setup", "size"):
        values = filled(len(pairs))
        values[pairs(given)] = details[name]
        columns[name] = values[pairs(wanted)]
    return replace(modes, setup=np.minimum(columns["setup"], modes.duration), size=columns["size"])


def _ever_fits(floor: Floor, modes: Modes) -> Flags:
    """Marks the modes that fit somewhere within the horizon of the calendars.

    A mode is marked too if it needs an element that is never open within the horizon. A longer horizon must decide
    about such a mode.
    """
    first_at, last_at = floor.horizon
    last_of_an_element = floor.calendar[floor.stands_for].max()  # The later calendars are joint, or of a crew's size.
    is_doubted = modes.is_unbroken | (modes.setup_calendar > last_of_an_element)
    rows = np.flatnonzero(is_doubted & (modes.setup_calendar > 0) & (modes.duration > 0))
    if not len(rows):
        return np.ones(len(modes.job), bool)
    timing = modes.timing(floor)[rows]
    finish = filled(len(rows), first_at)
    may_pause = timing["is_unbroken"] == 0
    # A mode that may pause fits if its hours are open at all, so one tick of work is enough to try.
    timing["work"][may_pause] = 1
    timing["setup"][may_pause] = np.minimum(timing["setup"][may_pause], 1)
    fit_each(floor.calendars, timing, finish)
    worked_at_first = floor.calendars.working_times(floor.calendar, filled(len(floor), first_at))
    worked_at_last = floor.calendars.working_times(floor.calendar, filled(len(floor), last_at))
    is_closed = (worked_at_first == worked_at_last)[floor.stands_for]
    holds_closed = np.bincount(modes.demands.mode, is_closed[modes.demands.element], len(modes.job)) > 0
    fits = is_closed[modes.element] | holds_closed
    fits[np.setdiff1d(np.arange(len(fits)), rows[finish > last_at])] = True
    return fits


def _unbroken_for_max_lags(floor: Floor, modes: Modes, jobs: Columns) -> Modes:
    """Returns the modes, changed so that a job at either end of a max_lag does not pause over closed time.

    A pause would get round the limit. A job may still pause if it is longer than any usual open span, or if a min_idle
    ties it to the other jobs of its run.
    """
    is_affected = (jobs["has_max_lag"] > 0)[modes.job] & (modes.duration > 0) & (modes.setup_calendar > 0)
    rows = np.flatnonzero(is_affected & (floor.min_idle[modes.element] == 0))
    if not len(rows):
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
    """Moves the `fixed_at` of each pinned job in `jobs` on to the first time at which the job can start.

    Returns the modes, without those in which a pinned job cannot start at that time.

    Unlike other frozen jobs, a pinned job starts in open time, and does not pause on an element where no job may pause.
    A job that is pinned to now is not under way, so its machine must be set up for it already. Raises Refusal if such a
    job needs a changeover.
    """
    is_pinned = (jobs["is_pinned"] > 0)[modes.job]
    rows = np.flatnonzero(is_pinned & (modes.duration > 0))
    if not len(rows):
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
    too_soon = np.unique(job[(start == floor.now) & (opening > 0)])
    if len(too_soon):
        raise Refusal("early changeover", number.keys[too_soon])
    starting_later = rows[start > jobs["fixed_at"][job]]
    return modes.taken(np.setdiff1d(np.arange(len(modes.job)), starting_later))


def _only(number: Numbering, modes: Modes, is_possible: Flags, otherwise: Kind) -> Modes:
    """Returns the modes that `is_possible` marks. Raises a Refusal of the kind `otherwise` if a job keeps no mode."""
    if is_possible.all():
        return modes
    impossible_jobs = np.flatnonzero(~np.logical_or.reduceat(is_possible, modes.own))
    if len(impossible_jobs):
        job = impossible_jobs[0]
        raise Refusal(otherwise, number.keys[[job]], modes.element[modes.first[job]])
    return modes.taken(np.flatnonzero(is_possible))

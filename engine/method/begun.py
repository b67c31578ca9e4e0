"""Freezes the jobs that have begun, which are the jobs with a `remaining`.

A running job is frozen at now, and a finished job is frozen where it ended.

If no plan can agree with a job's report, the job is not frozen. It keeps its own element and the work that it has left.
The job then waits for a predecessor that is not finished, or for its turn on a machine or operator that is reported to
run too many jobs.
"""

from functools import partial

import numpy as np

from engine.backends.base import Backend, Columns, Task
from engine.base.clock import NEVER
from engine.kernels.arrays import Flags, Ints, Numbering, filled, most_by
from engine.shop import running
from engine.shop.network import Network

TABLE = "begun_jobs"  # One row per job that has begun. A job is named by its `rowid` in jobs, or -1 for no job.
_COLUMNS = ("row_id", "fixed_at", "waits_for", "yields_to")
_UNREPORTED = {"remaining": -1, "duration": 0, "fixed_at": NEVER, "due": NEVER}


def freeze_begun_jobs(db: Backend, *, any_begun: bool, has_previous: bool) -> None:
    """Makes the table begun_jobs from the input tables and the table keyed_elements."""
    if not any_begun or db.clock.now is None:
        db.register(TABLE, dict.fromkeys(_COLUMNS, filled(0)))
        return
    inputs: tuple[str, ...] = ("begun/reported_jobs", "begun/reported_links")
    if has_previous:
        inputs += ("begun/planned_finishes",)
    db.apply(TABLE, Task(partial(_frozen, db.clock.now), inputs, _COLUMNS))


def _frozen(now: int, reported: Columns, linked: Columns, planned: Columns | None = None) -> Columns:
    """Returns the rows of the table begun_jobs. `planned` has the finishes that the previous plan gave.

    `fixed_at` is NEVER for a job that cannot be frozen. `waits_for` then names an unfinished job before it, or
    `yields_to` names a job that has the unit that it needs.
    """
    planned = planned or dict.fromkeys(("row_id", "finish_at"), filled(0))
    number = Numbering(reported["row_id"], planned["row_id"], linked["from_row"], linked["to_row"])
    jobs = {name: filled(len(number), default) for name, default in _UNREPORTED.items()}
    for name, column in jobs.items():
        column[number(reported["row_id"])] = reported[name]
    jobs["planned_finish"] = most_by(len(number), number(planned["row_id"]), planned["finish_at"], -NEVER)
    links = Network(len(number), number(linked["from_row"]), number(linked["to_row"]), linked["lag"])
    has_begun = jobs["remaining"] >= 0
    waits_for = _unfinished_before(now, jobs, links)
    is_running = (jobs["remaining"] > 0) & (waits_for < 0)
    yields_to = _holders(now, reported, is_running, number)
    is_frozen = has_begun & (waits_for < 0) & (yields_to < 0)
    fixed_at = np.where(has_begun, NEVER, jobs["fixed_at"])
    fixed_at[is_frozen] = now
    is_over = is_frozen & (jobs["remaining"] == 0)
    fixed_at[is_over] = _finishes(now, jobs, links)[is_over]
    # A finished job must have ended in time for the later jobs that have begun since.
    past = links.only(is_over[links.source])
    fixed_at = -past.most_ahead(-fixed_at, past.lag)
    row_of = np.append(number.keys, -1)  # The last entry turns the job -1 into the row -1.
    columns = number.keys, np.where(is_frozen, fixed_at, NEVER), row_of[waits_for], row_of[yields_to]
    return {name: column[has_begun] for name, column in zip(_COLUMNS, columns, strict=True)}


def _unfinished_before(now: int, jobs: Columns, links: Network) -> Ints:
    """For each job that has begun, returns an earlier job that is not finished, or -1.

    An earlier job with no report counts as finished if it is frozen, and its time and its lag are over by now.
    """
    links = links.only(jobs["remaining"][links.target] >= 0)
    remaining = jobs["remaining"][links.source]
    ready = (jobs["fixed_at"] + jobs["duration"])[links.source] + links.lag
    is_open = (remaining > 0) | ((remaining < 0) & (ready > now))
    just_before = most_by(links.size, links.target[is_open], links.source[is_open], -1)
    back_to_finished = Network(links.size, links.target[remaining == 0], links.source[remaining == 0])
    return back_to_finished.most_ahead(just_before)


def _holders(now: int, reported: Columns, is_running: Flags, number: Numbering) -> Ints:
    """For each running job that finds no free unit, returns a job that has such a unit. Other jobs get -1."""
    fixed_at = reported["fixed_at"]
    is_fixed_now = (reported["remaining"] < 0) & (fixed_at <= now) & (now < fixed_at + reported["duration"])
    is_active = is_fixed_now | is_running[number(reported["row_id"])]
    holder = filled(len(number), running.NOBODY)
    for each in running.hindrances({name: column[is_active] for name, column in reported.items()}):
        if each.holder != running.NOBODY:
            holder[number(filled(1, each.row_id))] = number(filled(1, each.holder))
    return holder


def _finishes(now: int, jobs: Columns, links: Network) -> Ints:
    """Returns when each job ended. The result has a meaning only for the jobs that are finished.

    The time comes from the job's fixed start or from the previous plan, whichever is later. With neither, it is the
    job's due date, so that the job is not made late. The time is never after now. It is exactly now for a job that
    follows a job with no report.
    """
    by_start = np.where(jobs["fixed_at"] == NEVER, -NEVER, jobs["fixed_at"] + jobs["duration"])
    known = np.maximum(by_start, jobs["planned_finish"])
    known = np.where(known == -NEVER, jobs["due"], known)
    follows_frozen = np.isin(np.arange(links.size), links.target[jobs["remaining"][links.source] < 0])
    return np.where(follows_frozen, now, np.minimum(known, now))

"""What is kept beside a placer's state, to change its schedule and to undo the change."""

from typing import NamedTuple

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import filled, offsets
from engine.kernels.heap import Heap, HeapEntry, push
from engine.kernels.jit import inline
from engine.kernels.records import Record, Records, records
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rules import Rule
from engine.shop.tables import Slot

# Whether a job waits to be timed again, and what the new times may do to the job. A higher value replaces a lower one.
UNQUEUED = 0
MAY_LOSE = 1  # The job may end later.
MAY_GAIN = 2  # The job may end sooner.

MOST_MOVED = 128  # The most jobs that one change can move.


class JobStanding(Record):
    """What is known of a job beside its slot."""

    rank: int
    queued: int  # UNQUEUED, MAY_LOSE or MAY_GAIN.
    logged_in: int  # The last change that logged the job's times.
    old_times: int  # The job's row in the log of that change.
    blocker: int = -1  # The job for whose operator or tool this job waits.
    first_hold: int
    end_hold: int


class HoldRow(Record):
    """A job's use of an operator or a tool. Each profile has a list of holds, in the order of `since`.

    The first rows are not holds: the row with a profile's number is the head of that profile's list.
    """

    job: int = -1
    profile: int = -1  # A hold that is in no list has -1.
    units: int
    since: int = -NEVER
    until: int = -NEVER
    reach: int = -NEVER  # The latest `until` of this hold and of all the holds before it in the list.
    before: int = -1
    after: int = -1
    logged_in: int


class OldTimes(Record):
    job: int
    begin: int
    end: int
    timing: int
    blocker: int


class OldPlace(Record):
    job: int
    mode: int
    unit: int
    before: int
    after: int
    rank: int


class OldHold(Record):
    hold: int
    profile: int
    units: int
    since: int
    until: int


class Progress(Record):
    """How far the present change has come. `queued` and the `old_` fields count the rows in use in their tables."""

    change: int  # The number of the change.
    queued: int
    may_gain: int  # How many of the queued jobs may end sooner.
    old_times: int
    old_places: int
    old_holds: int
    claims: int  # How often the lists of holds were searched. Each time takes about as long as timing a job.


class Retiming(NamedTuple):
    standings: Records[JobStanding]
    holds: Records[HoldRow]
    queue: Heap  # The jobs that wait to be timed again, by rank.
    old_times: Records[OldTimes]
    old_places: Records[OldPlace]
    old_holds: Records[OldHold]
    progress: Records[Progress]  # One row.
    has_hidden_waits: bool  # A job can be held back by another job even if the other job ends some time before.


def can_be_retimed(shop: Shop) -> bool:
    """Returns whether no job of the shop is tied to far-off jobs.

    If some job is, a change can be timed only by placing all the jobs again.
    """
    floor = shop.floor
    elements = shop.modes.element[shop.modes.takes_unit]
    has_shared_runs = ((floor.min_idle > 0) & floor.shares_resource)[elements].any()
    return not (shop.rules & (Rule.CONTINUOUS | Rule.TETHERS) or has_shared_runs)


def new_retiming(placer: Placer) -> Retiming:
    """Returns a Retiming for the schedule that the placer holds. `timing.take_up` must then fill its lists of holds."""
    tables = placer.tables
    size = placer.shop.size
    profiles = len(tables.profiles)
    demands = tables.modes["end_demand"] - tables.modes["first_demand"]
    most_demands = np.maximum.reduceat(demands, tables.jobs["first_mode"])
    first_hold = profiles + offsets(most_demands)
    holders = np.append(filled(profiles, -1), np.repeat(np.arange(size), np.diff(first_hold)))
    rank = placer.state.slots["begin"]
    return Retiming(
        standings=records(JobStanding, size, rank=rank, first_hold=first_hold[:-1], end_hold=first_hold[1:]),
        holds=records(HoldRow, len(holders), job=holders),
        queue=records(HeapEntry, size),
        old_times=records(OldTimes, size),
        old_places=records(OldPlace, MOST_MOVED),
        old_holds=records(OldHold, len(holders)),
        progress=records(Progress, 1),
        has_hidden_waits=bool(placer.shop.rules & (Rule.CALENDARS | Rule.CHANGEOVERS | Rule.OVERLAP | Rule.PAUSES)),
    )


@inline
def enqueue(retiming: Retiming, job: int, why: int) -> None:
    """Queues a job to be timed again. `why` is MAY_LOSE or MAY_GAIN. With -1 for the job, nothing happens."""
    if job < 0:
        return
    standing = retiming.standings[job]
    progress = retiming.progress[0]
    if standing.queued == UNQUEUED:
        progress.queued = push(retiming.queue, 0, progress.queued, standing.rank, job)
    if why > standing.queued:
        standing.queued = why
        if why == MAY_GAIN:
            progress.may_gain += 1


@inline
def log_times(retiming: Retiming, job: int, slot: Slot) -> None:
    """Notes the times that a job had before the present change, unless they are noted already."""
    standing = retiming.standings[job]
    progress = retiming.progress[0]
    if standing.logged_in != progress.change:
        standing.logged_in = progress.change
        standing.old_times = progress.old_times
        old = retiming.old_times[progress.old_times]
        progress.old_times += 1
        old.job = job
        old.begin = slot.begin
        old.end = slot.end
        old.timing = slot.timing
        old.blocker = standing.blocker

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

UNQUEUED, MAY_LOSE, MAY_GAIN = range(3)  # Whether a job waits to be timed again, and what that may do to the job.
MOST_MOVED = 128  # The most jobs that one change can move.


class JobStanding(Record):
    """What is known of a job beside its slot."""

    rank: int
    queued: int
    logged_in: int  # The last change that logged the job's times.
    old_times: int  # Its row of that log.
    blocker: int = -1  # The job for whose operator or tool this job waits.
    first_hold: int
    end_hold: int


class HoldRow(Record):
    """A job's use of an operator or a tool. Each profile has a list of holds, in the order of `since`.

    The first rows are no holds: the row with a profile's number is the head of that profile's list.
    """

    job: int = -1
    profile: int = -1  # A hold that is in no list has -1.
    units: int
    since: int = -NEVER
    until: int = -NEVER
    reach: int = -NEVER  # The latest `until` of this hold and of all that are before it in the list.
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
    """How far the present change has come. Each count is that of the rows in use."""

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
    has_hidden_waits: bool  # A job can be held back by a job that ends some time before the first one begins.


def can_be_retimed(shop: Shop) -> bool:
    """Whether no job of the shop is tied to far-off jobs. If one is, only placing all jobs again can time a change."""
    floor = shop.floor
    elements = shop.modes.element[shop.modes.takes_unit]
    has_shared_runs = ((floor.min_idle > 0) & floor.shares_resource)[elements].any()
    return not (shop.rules & (Rule.CONTINUOUS | Rule.TETHERS) or has_shared_runs)


def new_retiming(placer: Placer) -> Retiming:
    """For the schedule that the placer holds. The lists of holds are empty until `timing.take_up` fills them."""
    tables = placer.tables
    size = placer.shop.size
    profiles = len(tables.profiles)
    demands = tables.modes["end_demand"] - tables.modes["first_demand"]
    first_hold = profiles + offsets(np.maximum.reduceat(demands, tables.jobs["first_mode"]))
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
    """Has a job timed again. With -1 for the job, nothing happens."""
    if job < 0:
        return
    standing = retiming.standings[job]
    progress = retiming.progress[0]
    if standing.queued == UNQUEUED:
        progress.queued = push(retiming.queue, 0, progress.queued, standing.rank, job)
    if why > standing.queued:
        standing.queued = why
        progress.may_gain += why == MAY_GAIN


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

"""What one thread's search keeps. Its placer holds a schedule in which every job is as early as its order allows."""

from typing import NamedTuple

from engine.kernels.arrays import Ints
from engine.kernels.heap import Heap
from engine.kernels.records import Record, Records
from engine.search.goals import Charge

UNQUEUED, MAY_LOSE, MAY_GAIN = range(3)
MOST_MOVED = 16  # Jobs in one move.


class Note(Record):
    """What the search knows of a job."""

    first_charge: int
    end_charge: int
    queued: int  # Whether it waits to be timed again, and why.
    logged_at: int  # The last move in which its times were logged.
    listed_at: int  # The last listing of critical jobs that had it.
    follows: int = -1  # The job before it on its unit, in the schedule that the search should stay close to.
    is_steady: int  # To give it another has a price.


class OldTimes(Record):
    job: int
    begin: int
    end: int


class OldPlace(Record):
    job: int
    mode: int
    unit: int
    before: int
    after: int


class Counts(Record):
    move: int  # How many have been tried.
    queued: int
    may_gain: int  # How many of the queued jobs do.
    logged: int
    moved: int
    touched: int
    listing: int
    critical: int
    unsettled: int  # By how many the move changes the steady jobs that follow another job than they did.
    effort: int  # How many jobs have been timed in all.


class Resequencing(NamedTuple):
    random: Ints
    notes: Records[Note]
    charges: Records[Charge]  # By job. Their `product` is a row of `late_rows`.
    late_rows: Ints
    change: Ints  # Of each figure, by this move.
    touched: Ints  # The figures that it may have changed.
    queue: Heap
    old_times: Records[OldTimes]
    old_places: Records[OldPlace]
    critical: Ints  # The jobs that hold some late job back.
    counts: Records[Counts]  # One row.
    has_hidden_waits: bool  # A job can be held back by one that ends some time before it begins.

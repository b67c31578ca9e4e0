"""A shop and a schedule in the making, as the placer's kernels see them. -1 stands for no job, mode or unit.

These kernels always work forward, placing each job as early as it fits. To plan backward, the shop is mirrored: times
change sign and links turn round. "Begin", "end", "before" and "after" are meant in the kernel's own time, whereas
"start" and "finish" are real time.
"""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import Heap
from engine.kernels.records import Record, Records
from engine.shop.rules.calendars import Calendars


class JobRow(Record):
    """A job. Each pair `first_x` and `end_x` is a range of rows in another table, and `end_x` is not included.

    A frozen job begins at its release. It has no links: they have become the releases and deadlines of other jobs.
    """

    release: int
    deadline: int
    family: int
    is_frozen: int
    last_unit: int  # The unit that the job had before, counted within its resource, or -1.
    first_mode: int
    end_mode: int
    first_successor: int
    end_successor: int
    first_predecessor: int
    end_predecessor: int


class ModeRow(Record):
    element: int
    resource: int  # The resource of which the mode takes a unit, or -1.
    # The resource at which the mode waits for its turn. A mode that takes no unit waits at a row that stands for the
    # first resource that the mode holds.
    queue: int
    calendar: int
    work: int
    may_join_block: int
    needs_block: int
    first_demand: int
    end_demand: int
    setup: int
    setup_calendar: int
    first_changeover: int  # The rows of `ShopTables.changeovers` that lead into this mode.
    end_changeover: int
    longest_changeover: int
    opening_changeover: int  # The changeover from what the machine ran last, if the job is the first on its unit.
    is_unbroken: int
    is_in_oven: int
    size: int
    may_delay_load: int
    preference: int  # 0 for a first choice.


class Demand(Record):
    profile: int
    units: int
    need: int  # `units`, plus what the mode's other demands take of the same resource meanwhile.
    is_for_setup: int
    is_per_load: int  # The demand stands for the job's own unit, which a load takes only once.


class Profile(Record):
    """A resource that jobs hold beside their own element. Profile p has row p of the steps as its first step."""

    element: int  # The key of the element on the floor.
    capacity: int
    cursor: int  # The step from which a search sets out.


class LinkRow(Record):
    job: int  # The job at the other end of the link.
    lag: int
    share: int  # The share of the lot in one transfer batch, or 0 for a link from finish to start.


class ElementRow(Record):
    calendar: int
    min_idle: int  # NEVER if the element may not pause.
    batch_capacity: int
    first_block: int  # An element with a min_idle has a block for each unit, from this row on.
    has_frozen_jobs: int


class ResourceRow(Record):
    first_unit: int
    end_unit: int
    calendar: int  # Outside the hours of this calendar, no job of the resource can work.
    has_changeovers: int


class Changeover(Record):
    element: int  # The key of the element on the floor.
    pair: int  # See `changeovers.pair_of`.
    work: int


class ChangeoverInto(Record):
    """The rows into one family on one element are adjacent, and sorted."""

    from_family: int
    work: int


class ConvoyRow(Record):
    first_member: int
    end_member: int
    first_max_lag: int
    end_max_lag: int
    first_stay: int
    end_stay: int
    first_refill: int
    end_refill: int
    has_tethers: int
    # The convoy's own stays need more units than there are. A gathered pass then takes its members in the order of
    # `ConvoyTables.members`.
    is_crowded: int
    urgency: int  # In a gathered pass, the most urgent convoys come first, whatever their ranks.


class MaxLagRow(Record):
    before: int
    after: int
    most: int  # The longest wait from the end of `before` to the begin of `after`.


class StayRow(Record):
    """A row for each job that a stay lasts for. `later` is meant in real time."""

    holder: int
    later: int
    profile: int
    units: int
    rows: int  # In the first row of a stay, how many rows the stay has. Otherwise 0.
    is_fixed: int  # All the jobs of the stay are frozen.


class RefillRow(Record):
    """In a gathered pass over a crowded convoy, the job `after` waits until `before` has left their resource."""

    before: int
    after: int


class ConvoyTables(NamedTuple):
    """The convoys and their tethers. All the tables are empty in a shop with no tethers."""

    of_job: Ints  # The number of each job's convoy.
    members: Ints  # The jobs, sorted by convoy. Each job comes before its successors.
    rows: Records[ConvoyRow]
    max_lags: Records[MaxLagRow]
    stays: Records[StayRow]
    refills: Records[RefillRow]


class ShopTables(NamedTuple):
    jobs: Records[JobRow]
    modes: Records[ModeRow]
    successors: Records[LinkRow]
    predecessors: Records[LinkRow]
    elements: Records[ElementRow]
    resources: Records[ResourceRow]
    changeovers: Records[ChangeoverInto]
    demands: Records[Demand]
    profiles: Records[Profile]  # Each state has its own copy.
    convoys: ConvoyTables
    calendars: Calendars  # In the kernel's time.
    now: int  # In real time, or -NEVER.
    grain: int
    mirrored: bool
    has_changeovers: bool
    has_pauses: bool
    has_resources: bool
    has_ovens: bool
    has_overlap: bool
    has_unbroken_work: bool
    has_tethers: bool
    neighbours_matter: bool  # A job that leaves its place can break a rule for those that stay.


class Slot(Record):
    """Where a job is, or last was."""

    begin: int
    end: int
    mode: int
    unit: int = -1
    before: int = -1  # The job's neighbours on the unit.
    after: int = -1
    is_placed: int
    is_stranded: int
    timing: int  # The mode that gave the job its times: its own, or the longest mode of its load.
    is_loose: int  # The job was placed in the present pass, so its load may still wait for another job.


class Unit(Record):
    first_job: int = -1
    cursor: int = -1  # The job from which a search for a gap sets out.
    free_at: int = -NEVER  # No job is placed on the unit before this time.


class Turn(Record):
    """A job's row of the sequence."""

    rank: int
    mode: int = -1
    unit: int = -1
    in_block: int
    patience: int = NEVER
    latest_choice: int = NEVER  # With no mode given, the placer takes no mode whose preference is higher.


class Pending(Record):
    """A job that waits to be placed. The first job of a block leads the block, and any other job leads itself."""

    is_pending: int
    waits_for: int  # For a leader: how many pending predecessors the jobs that it leads have.
    leader: int
    next_member: int
    ready: int  # When a member of a block may begin.
    sort_key: int
    joins_load: int  # The job is a member of a block, and shares the load of the member before it.


class Block(Record):
    first_member: int
    last_member: int


class Booking(Record):
    """When a job holds the resources that it needs throughout, and when it holds the resources for its setup."""

    mode: int = -1
    since: int
    until: int
    setup_since: int
    setup_until: int
    leads_load: int


class UseStep(Record):
    """One step of a profile. The steps of a profile form a linked list in time order."""

    time: int
    used: int  # The units that are in use from `time` until the next step.
    previous: int
    next: int


class Ledger(Record):
    """The counters and switches that belong to a placer's state as a whole."""

    steps_used: int
    spare_step: int = -1  # The first step in a list of the dropped steps, which can be used again.
    # Going backward, a job's changeover is known only once the next job is placed. While this field is set, the longest
    # changeover is booked until then.
    reserves_changeovers: int
    interleaves: int  # With tethers: the next pass keeps the order of its sequence if it can.
    placings: int  # With tethers: how often a job has been placed, which is a measure of effort.


class PassStep(Record):
    """What one step of a pass places, and what is needed to undo the step."""

    leader: int
    free_at: int  # The `free_at` that the unit had before the step.
    load_member: int  # If the job has joined a load: one job of that load, and the times that the load had.
    load_begin: int
    load_end: int
    load_timing: int  # -1 if the job has joined no load.


class ConvoyTries(Record):
    """What a pass knows of its tries to place one convoy."""

    count: int
    last_step: int
    rank: int
    delayed: int  # The job that came too late for a tether in the last try.
    excess: int  # By how much the waits of the last try were too long in all.


class StayBooking(Record):
    since: int
    until: int


class Convoying(NamedTuple):
    """What a pass keeps in a shop with tethers. All the tables are empty in a shop with no tethers."""

    not_before: Ints  # For each mode, the earliest begin in that mode. A sooner begin would break a tether.
    steps: Records[PassStep]
    step_of: Ints  # For each job, the step that places the job.
    tries: Records[ConvoyTries]  # For each convoy.
    bookings: Records[StayBooking]  # For each row of the stays.


class Stepping(NamedTuple):
    """How to take the steps of a pass."""

    reach: int  # How many jobs to look back from a unit's cursor.
    is_in_turn: bool  # No job goes into a gap ahead of a job that was placed earlier.
    is_gathered: bool  # The steps are those of one convoy, and may get another order.
    awaits_refills: bool  # The stays of a crowded convoy follow each other as its refills say.
    leaves_loads_open: bool  # A load may wait for a job of a later step.
    most_tries: int  # The most tries for one convoy.


class PlacerState(NamedTuple):
    slots: Records[Slot]
    units: Records[Unit]
    turns: Records[Turn]
    pending: Records[Pending]
    blocks: Records[Block]
    bookings: Records[Booking]
    profiles: Records[Profile]
    steps: Records[UseStep]
    ledger: Records[Ledger]  # One row.
    run: Ints  # The jobs that are being placed back to back.
    queue: Heap  # The leaders that wait for nothing.
    sorter: Heap  # A heap for sorting the members of a block.
    convoying: Convoying


class Place(NamedTuple):
    """Where a job could go: on `unit`, just after the job `before`. If there is no place, `end` is NEVER."""

    mode: int
    unit: int
    before: int
    begin: int
    end: int


class Window(NamedTuple):
    """Where to look for a place."""

    ready: int
    limit: int  # The job must begin before this time.
    reach: int  # How many jobs to look back from a unit's cursor.

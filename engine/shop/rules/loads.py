"""The jobs of an oven's load begin and end together. They are neighbours on their unit, each timed by the longest."""

from collections import defaultdict
from collections.abc import Hashable

from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.tables import ModeRow, ShopTables, Slot


class FixedLoads:
    """The loads of jobs whose start is already set. Each job goes into the first load of its kind that has room."""

    def __init__(self) -> None:
        self._room: dict[Hashable, dict[int, int]] = defaultdict(dict)  # By kind, and by the load's first job.
        self._setup: dict[int, int] = {}  # Of each load's first job.

    def leader_for(self, kind: Hashable, size: int, least_setup: int = 0) -> int | None:
        """The first job of a load that has room for this size and a setup of at least this length, if there is one."""
        with_room = (leader for leader, room in self._room[kind].items() if size <= room)
        return next((leader for leader in with_room if self._setup[leader] >= least_setup), None)

    def add(self, kind: Hashable, leader: int, size: int, capacity: int, setup: int = 0) -> None:
        """Puts a job into the load of `leader`, which is the job itself for a new load."""
        self._room[kind][leader] = self._room[kind].get(leader, capacity) - size
        self._setup.setdefault(leader, setup)


@inline
def share_a_load(slots: Records[Slot], one: int, other: int) -> bool:
    """Of two jobs that are placed on one unit."""
    return (
        one >= 0
        and other >= 0
        and slots[one].begin == slots[other].begin
        and slots[one].is_placed * slots[other].is_placed > 0
    )


@helper
def load_edge(slots: Records[Slot], job: int, is_last: bool) -> int:
    """The first or last job of this one's load, on the unit."""
    while share_a_load(slots, job, slots[job].after if is_last else slots[job].before):
        job = slots[job].after if is_last else slots[job].before
    return job


@inline
def go_together(shop: ShopTables, job: int, mode: ModeRow, other_job: int, other: ModeRow) -> bool:
    """Whether a job may join the load of `other_job`, which the mode `other` times."""
    is_alike = mode.element == other.element and shop.jobs[job].family == shop.jobs[other_job].family
    has_same_hours = mode.calendar == other.calendar and mode.setup_calendar == other.setup_calendar
    return is_alike and has_same_hours and mode.is_unbroken == other.is_unbroken and setups_agree(mode, other)


@inline
def setups_agree(mode: ModeRow, other: ModeRow) -> bool:
    """Where a setter has hours of their own, the longer job must not have the shorter setup, as it times both."""
    if mode.setup_calendar == mode.calendar or mode.work == other.work or mode.setup == other.setup:
        return True
    return (mode.work > other.work) == (mode.setup > other.setup)


@inline
def longer(shop: ShopTables, mode: int, other: int) -> int:
    """The mode that would time a load of both; the first if they are alike."""
    one = shop.modes[mode]
    two = shop.modes[other]
    return other if two.work > one.work or (two.work == one.work and two.setup > one.setup) else mode


@helper
def is_timed_right(shop: ShopTables, slots: Records[Slot], job: int) -> bool:
    """Whether the load still has a job as long as the one that timed it."""
    member = load_edge(slots, job, False)
    while longer(shop, slots[member].mode, slots[job].timing) != slots[member].mode:
        if not share_a_load(slots, member, slots[member].after):
            return False
        member = slots[member].after
    return True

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
        self._setup: dict[int, int] = {}  # The setup of each load's first job.

    def leader_for(self, kind: Hashable, size: int, least_setup: int = 0) -> int | None:
        """Returns the first job of a load with room for `size` and a setup of at least `least_setup`, or None."""
        with_room = (leader for leader, room in self._room[kind].items() if size <= room)
        return next((leader for leader in with_room if self._setup[leader] >= least_setup), None)

    def add(self, kind: Hashable, leader: int, size: int, capacity: int, setup: int = 0) -> None:
        """Puts a job into the load of `leader`, which is the job itself for a new load."""
        self._room[kind][leader] = self._room[kind].get(leader, capacity) - size
        self._setup.setdefault(leader, setup)


@inline
def share_a_load(slots: Records[Slot], one: int, other: int) -> bool:
    """Returns whether two jobs of one unit are both placed and begin together. Either job may be -1."""
    return (
        one >= 0
        and other >= 0
        and slots[one].begin == slots[other].begin
        and slots[one].is_placed * slots[other].is_placed > 0
    )


@helper
def load_edge(slots: Records[Slot], job: int, is_last: bool) -> int:
    """Returns the first job of this job's load on the unit, or with `is_last` the last job of that load."""
    while share_a_load(slots, job, slots[job].after if is_last else slots[job].before):
        job = slots[job].after if is_last else slots[job].before
    return job


@inline
def go_together(shop: ShopTables, job: int, mode: ModeRow, other_job: int, other: ModeRow) -> bool:
    """Returns whether `job` in `mode` may join the load of `other_job`. `other` is the mode that times that load."""
    is_alike = mode.element == other.element and shop.jobs[job].family == shop.jobs[other_job].family
    has_same_hours = mode.calendar == other.calendar and mode.setup_calendar == other.setup_calendar
    return is_alike and has_same_hours and mode.is_unbroken == other.is_unbroken and setups_agree(mode, other)


@inline
def setups_agree(mode: ModeRow, other: ModeRow) -> bool:
    """Returns whether the setups of two modes allow them to share a load.

    The longer job gives both jobs their times. So if a setter has separate hours, the longer job must not have the
    shorter setup.
    """
    if mode.setup_calendar == mode.calendar or mode.work == other.work or mode.setup == other.setup:
        return True
    return (mode.work > other.work) == (mode.setup > other.setup)


@inline
def longer(shop: ShopTables, mode: int, other: int) -> int:
    """Returns the mode that would time a load of both: the one with more work, or else more setup, or else `mode`."""
    one = shop.modes[mode]
    two = shop.modes[other]
    return other if two.work > one.work or (two.work == one.work and two.setup > one.setup) else mode


@helper
def is_timed_right(shop: ShopTables, slots: Records[Slot], job: int) -> bool:
    """Returns whether the job's load still has a job that is as long as the mode that gave the load its times."""
    member = load_edge(slots, job, False)
    while longer(shop, slots[member].mode, slots[job].timing) != slots[member].mode:
        if not share_a_load(slots, member, slots[member].after):
            return False
        member = slots[member].after
    return True

"""Ids as integers, and times as ticks."""

from typing import NamedTuple

from engine.backends.base import Backend
from engine.base.clock import MILLION, NEVER
from engine.kernels.arrays import filled
from engine.kernels.records import records
from engine.method import begun
from engine.shop.floor import Floor
from engine.shop.rules.calendars import Calendars
from engine.shop.rules.changeovers import pair_of
from engine.shop.tables import Changeover
from loaders import Plant

_KEYED = ("keyed_families", "keyed_jobs", "keyed_links", "keyed_options", "keyed_products")
_FURTHER_ROWS = ("details", "demands", "pins", "tethers", "previous_sizes")
TABLES = ("keyed_elements", begun.TABLE, *_KEYED, "keyed_previous", *(f"keyed_{name}" for name in _FURTHER_ROWS))


class Census(NamedTuple):
    jobs: int
    held_jobs: int  # Those with a release or a fixed start.
    instant_jobs: int  # Those of zero duration.
    safety_times: int  # Due dates that have one.
    demands: int
    overlapping_links: int
    ovens: int
    pinned_starts: int
    tethers: int
    first_at: int  # The least and greatest of all dates that the plant gives.
    last_at: int
    ids_match: bool  # No id is unknown, and none is repeated but perhaps that of a dead end.
    has_previous_crews: bool  # The plant has crews, and is planned from a previous plan.

    @property
    def further_rows(self) -> tuple[str, ...]:
        """The optional fields of `ShopRows` that the plant needs. Each has a table keyed_FIELD."""
        counts = {
            "details": self.demands + self.overlapping_links + self.ovens,
            "demands": self.demands,
            "pins": self.pinned_starts,
            "tethers": self.tethers,
            "previous_sizes": self.has_previous_crews,
        }
        return tuple(name for name in _FURTHER_ROWS if counts[name])


def make_keys(db: Backend, plant: Plant, *, has_previous: bool = False) -> Census:
    db.create("keys/keyed_elements")
    begun.freeze_begun_jobs(db, any_begun=plant.gives("jobs", "remaining"), has_previous=has_previous)
    for name in (*_KEYED, *["keyed_previous"] * has_previous):
        db.create(f"keys/{name}")
    census = Census(**db.rows("keys/census")[0], has_previous_crews=has_previous and plant.gives("shifts", "units"))
    for name in census.further_rows:
        db.create(f"keys/keyed_{name}")
    if census.demands and has_previous:
        db.create("keys/previous/keyed_demands")
    return census


def read_floor(db: Backend) -> Floor:
    """The elements' rules, with no calendars yet."""
    elements = db.fetch("keys/element_rules")
    setups = db.fetch("keys/setup_rules")
    pairs = pair_of(setups["from_family"], setups["to_family"])
    none = filled(0)
    return Floor(
        is_unlimited=elements["is_unlimited"] > 0,
        units=elements["units"],
        min_idle=elements["min_idle"],
        can_pause=elements["can_pause"] > 0,
        batch_capacity=elements["batch_capacity"],
        resource=elements["equipment_key"],
        calendar=elements["hours_key"],
        calendars=Calendars.of(int(elements["hours_key"].max(initial=0)) + 1, none, none, none, none),
        changeovers=records(Changeover, len(pairs), element=setups["element_key"], pair=pairs, work=setups["duration"]),
        last_family=elements["last_family"],
        may_restart=filled(len(elements["units"])) > 0,
        now=-NEVER if db.clock.now is None else db.clock.now,
        grain=MILLION if db.clock.settings.dated else 1,
    )

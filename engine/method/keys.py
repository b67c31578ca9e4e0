"""Makes the tables of keys, in which the plant's ids are integers and its times are ticks."""

from typing import NamedTuple

import numpy as np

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
    """Counts of what the plant has. The planner uses them to skip the steps that the plant does not need."""

    jobs: int
    held_jobs: int  # The number of releases plus the number of fixed starts.
    instant_jobs: int  # The jobs of zero duration.
    safety_times: int  # The due dates that have a safety time.
    demands: int
    overlapping_links: int
    ovens: int
    pinned_starts: int
    tethers: int
    first_at: int  # The earliest and the latest of all dates that the plant gives.
    last_at: int
    ids_match: bool  # No id is unknown, and no id is repeated, except perhaps the id of a job that leads nowhere.
    has_previous_crews: bool  # The plant has crews, and is planned from a previous plan.

    @property
    def further_rows(self) -> tuple[str, ...]:
        """Returns the optional fields of `ShopRows` that the plant needs. Each field has a table keyed_FIELD."""
        counts = {
            "details": self.demands + self.overlapping_links + self.ovens,
            "demands": self.demands,
            "pins": self.pinned_starts,
            "tethers": self.tethers,
            "previous_sizes": self.has_previous_crews,
        }
        return tuple(name for name in _FURTHER_ROWS if counts[name])


def make_keys(db: Backend, plant: Plant, *, has_previous: bool = False) -> Census:
    """Makes the tables of keys from the input tables, and returns the counts of what the plant has."""
    db.create("keys/keyed_elements")
    begun.freeze_begun_jobs(db, any_begun=plant.gives("jobs", "remaining"), has_previous=has_previous)
    for name in _KEYED:
        db.create(f"keys/{name}")
    if has_previous:
        db.create("keys/keyed_previous")
    counts = db.rows("keys/census")[0]
    census = Census(**counts, has_previous_crews=has_previous and plant.gives("shifts", "units"))
    for name in census.further_rows:
        db.create(f"keys/keyed_{name}")
    if census.demands and has_previous:
        db.create("keys/previous/keyed_demands")
    return census


def read_floor(db: Backend) -> Floor:
    """Returns a floor with the rules of the elements. Its calendars have no open spans yet."""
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
        may_restart=np.zeros(len(elements["units"]), bool),
        now=-NEVER if db.clock.now is None else db.clock.now,
        grain=MILLION if db.clock.settings.dated else 1,
    )

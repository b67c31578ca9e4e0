"""Ids as integers, and times as ticks."""

from typing import NamedTuple

from engine.backends.base import Backend
from engine.clock import NEVER
from engine.kernels.jit import filled
from engine.shop.arrays import table
from engine.shop.floor import Floor

TABLES = ("keyed_elements", "keyed_families", "keyed_jobs", "keyed_links", "keyed_options", "keyed_products")


class Census(NamedTuple):
    jobs: int
    held_jobs: int  # Those with a release or a fixed start.
    first_at: int  # The least and greatest of all dates that the plant gives.
    last_at: int
    ids_match: bool  # No id is unknown or repeated.


def make_keys(db: Backend) -> Census:
    for name in TABLES:
        db.create(f"keys/{name}")
    return Census(**db.rows("keys/census")[0])


def read_floor(db: Backend) -> Floor:
    """The elements' rules, with no calendars yet."""
    elements, setups = db.fetch("keys/element_rules"), db.fetch("keys/setup_rules")
    families = 1 << 31
    return Floor(
        is_unlimited=elements["is_unlimited"] > 0,
        units=elements["units"],
        min_idle=elements["min_idle"],
        equipment=elements["equipment_key"],
        hours=elements["hours_key"],
        setup_element=setups["element_key"],
        setup=table(setups["from_family"] * families + setups["to_family"], setups["duration"]),
        families=families,
        span_hours=filled(0),
        span=table(filled(0), 0, 0),
        now=-NEVER if db.clock.now is None else db.clock.now,
    )

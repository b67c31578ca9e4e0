"""Cells, and the free jobs between levels: one backward dispatch, with most work upstream first."""

from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.base.clock import MILLION, NEVER
from engine.base.queries import Query
from engine.kernels.arrays import Flags, filled, least_by, most_by
from engine.method.upstream import PATHS
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.shop.floor import Floor
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.reading import ShopRows, queries_by_node, shop_of
from engine.shop.rows import PLACED, rows_of
from engine.shop.rules import Rule
from engine.shop.rules.blocks import new_blocks

NETWORK: dict[str, Query] = {"jobs": "backward/band_jobs", "links": "backward/band_links", "dues": "backward/band_dues"}


def inputs(further_rows: tuple[str, ...]) -> dict[str, Query]:
    """The query behind each field of `ShopRows`, and behind the paths upstream."""
    return NETWORK | {"paths": PATHS} | queries_by_node("backward/cell_nodes", further_rows)


def task(floor: Floor, further_rows: tuple[str, ...]) -> Task:
    """Plans the cells of one stage."""
    queries = inputs(further_rows)
    return Task(partial(_plan_named, floor, tuple(queries)), tuple(queries.values()), PLACED)


def _plan_named(floor: Floor, names: tuple[str, ...], *given: Columns) -> Columns:
    return plan(floor, dict(zip(names, given, strict=True)))


def plan(floor: Floor, given: dict[str, Columns]) -> Columns:
    """`given` has one stage's rows of each of the `inputs`."""
    paths, due = given.pop("paths"), given["dues"]["due"]
    given["dues"] |= {"aim": due, "priority": filled(len(due)), "product_key": filled(len(due))}
    given["dues"]["weight"] = filled(len(due), MILLION)
    shop = shop_of(floor, ShopRows(**given))
    placer = Placer.backward(shop, shop.dues.aim)
    upstream = most_by(shop.size, shop.number(paths["job_key"]), paths["work"], 0)
    sequence, has_gaps = new_blocks(shop, placer.frozen).ranked(-placer.work_ahead(upstream)), _may_leave_gaps(shop)

    def dispatched(preference: Preference) -> Columns:
        schedule = Dispatcher(placer).dispatch(sequence, preference)
        if has_gaps.any():
            placer.justify(schedule, has_gaps)
        return rows_of(placer, shop.dues.aim)

    rows = dispatched(Preference.fewest_changeovers())
    if Rule.CHANGEOVERS in shop.rules and not shop.is_large.all():  # Saving changeovers can cost more than it saves.
        other = dispatched(Preference())
        starts = [least_by(shop.size, shop.group, each["start_at"] - upstream, NEVER) for each in (rows, other)]
        is_better = (starts[1] > starts[0])[shop.group] & ~shop.is_large
        rows = {name: np.where(is_better, other[name], rows[name]) for name in PLACED}
    return rows


def _may_leave_gaps(shop: Shop) -> Flags:
    """The jobs of the cells that dispatch alone may leave earlier than they need to be.

    What changeovers, alternatives, resources and the like leave is small, so a large cell is spared the search for it.
    """
    floor, element, job = shop.floor, shop.modes.element, shop.modes.job
    has_rules = (floor.min_idle > 0) | (floor.shares_resource & (floor.calendar > 0))
    has_choices = floor.has_changeovers[element] | (shop.modes.counts > 1)[job]
    has_choices |= bool(shop.rules & (Rule.RESOURCES | Rule.OVENS | Rule.OVERLAP | Rule.UNBROKEN))
    is_odd = (shop.modes.takes_unit & (has_rules[element] | shop.is_frozen[job])) | (has_choices & ~shop.is_large[job])
    return (np.bincount(shop.group[job[is_odd]], minlength=shop.size) > 0)[shop.group]

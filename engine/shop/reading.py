"""A shop from the integer rows that a task gets."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.clock import NEVER
from engine.kernels.arrays import Ints, Numbering, filled
from engine.shop.floor import Floor
from engine.shop.model import Dues, Shop
from engine.shop.modes import modes_of
from engine.shop.network import Network
from engine.shop.schedule import Schedule


class ShopRows(NamedTuple):
    """The rows of one shop, or of several side by side. Each has a `group_key`."""

    jobs: Columns
    links: Columns
    alternatives: Columns
    dues: Columns

    def by_group(self) -> Iterator["ShopRows"]:
        keys = np.unique(self.jobs["group_key"])
        if len(keys) == 1:
            yield self
        elif len(keys):
            yield from (ShopRows(*each) for each in zip(*(_split(each, keys) for each in self), strict=True))


def shop_of(floor: Floor, rows: ShopRows) -> Shop:
    number = Numbering(rows.jobs["job_key"])
    jobs, dues = _in_order(rows.jobs, number), rows.dues
    by_job = np.lexsort((dues["product_key"], dues["priority"], dues["due"], dues["job_key"]))
    return Shop(
        floor=floor,
        key=number.keys,
        group=Numbering(jobs["group_key"])(jobs["group_key"]),
        modes=modes_of(floor, jobs, number(rows.alternatives["job_key"]), rows.alternatives),
        links=Network(len(number), number(rows.links["from_key"]), number(rows.links["to_key"]), rows.links["lag"]),
        dues=Dues(
            job=number(dues["job_key"][by_job]),
            at=dues["due"][by_job],
            priority=dues["priority"][by_job],
            product=dues["product_key"][by_job],
        ),
        family=jobs["family_key"],
        release=np.where(jobs["fixed_at"] == NEVER, jobs["earliest_at"], -NEVER),
        fixed_at=jobs["fixed_at"],
    )


def schedule_of(shop: Shop, jobs: Columns) -> Schedule:
    """The schedule that the jobs of a part came with."""
    jobs = _in_order(jobs, shop.number)
    mode = np.flatnonzero(shop.modes.element == jobs["placed_on"][shop.modes.job])
    unit = np.where(shop.modes.takes_unit[mode], jobs["unit"] - 1, -1)
    return Schedule(mode, unit, jobs["start_at"], jobs["finish_at"], filled(shop.size) > 0)


def _in_order(jobs: Columns, number: Numbering) -> Columns:
    order = filled(len(number))
    order[number(jobs["job_key"])] = np.arange(len(number))
    return {name: column[order] for name, column in jobs.items()}


def _split(columns: Columns, keys: Ints) -> Iterator[Columns]:
    """The rows of each of these groups. The keys are sorted."""
    order = np.argsort(columns["group_key"])
    firsts, ends = (np.searchsorted(columns["group_key"][order], keys, side) for side in ("left", "right"))
    for first, end in zip(firsts, ends, strict=True):
        yield {name: column[order[first:end]] for name, column in columns.items()}

"""Builds a shop from the integer rows that a task gets."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.base.queries import Query
from engine.kernels.arrays import Flags, Ints, Numbering, filled, most_by
from engine.shop.building import build_modes
from engine.shop.floor import Floor
from engine.shop.model import Dues, Shop
from engine.shop.network import Network
from engine.shop.schedule import Schedule
from engine.shop.tethers import read_tethers

_NO_PREVIOUS_PLACE = {"element_key": -1, "unit": 1, "start_at": NEVER, "finish_at": -NEVER, "due": NEVER}


class ShopRows(NamedTuple):
    """The rows of one shop, or of several shops side by side. Each row has a `group_key` that names its shop."""

    jobs: Columns
    links: Columns
    alternatives: Columns
    dues: Columns
    details: Columns | None = None
    demands: Columns | None = None
    pins: Columns | None = None
    tethers: Columns | None = None
    previous: Columns | None = None
    previous_sizes: Columns | None = None
    refills: Columns | None = None

    def by_group(self) -> Iterator["ShopRows"]:
        """Yields the rows of each group, in the order of the groups' keys."""
        keys = np.unique(self.jobs["group_key"])
        if len(keys) == 1:
            yield self
        elif len(keys):
            given = {name: _split(each, keys) for name, each in self._asdict().items() if each is not None}
            for _ in keys:
                yield ShopRows(**{name: next(groups) for name, groups in given.items()})


def queries_by_node(nodes: str, further_rows: Iterable[str]) -> dict[str, Query]:
    """Returns the query for `alternatives`, and for each field of `ShopRows` that `further_rows` names.

    `nodes` is the name of a query that selects nodes. The returned queries give only the rows of those nodes.
    """
    return {field: (nodes, f"shop/{field}") for field in ("alternatives", *further_rows)}


class PreviousPlaces(NamedTuple):
    """Where the previous plan had each job. Each array has a row per job."""

    mode: Ints  # -1 if the previous plan had no such job, or if the job can no longer be done on that element.
    unit: Ints
    start: Ints
    finish: Ints
    due: Ints  # The earliest date that the job's own products aimed for, or NEVER.

    def in_freeze(self, shop: Shop, schedule: Schedule, freeze_until: int) -> Flags:
        """Marks the jobs in the freeze, which keep their element and their place in the queue.

        These jobs were to start before `freeze_until`. A job leaves the freeze if its release or a predecessor holds it
        back until the freeze is over. It also leaves if `schedule` has no valid place for it in its previous mode.
        """
        links = shop.links
        after_others = most_by(shop.size, links.target, shop.allowed(links, schedule, is_backward=False), -NEVER)
        is_ready = np.maximum(shop.release, after_others) < freeze_until
        has_a_place = (schedule.mode == self.mode) & ~schedule.is_stranded & (schedule.finish <= shop.finish_limit)
        return (self.start < freeze_until) & is_ready & has_a_place & ~shop.is_frozen

    def is_due_later(self, shop: Shop) -> Flags:
        """For each due date, returns whether its job is due later than in the previous plan.

        A job with a date for stock never counts as due later, because such a date moves on with now.
        """
        is_later = shop.due_by_job(shop.dues.aim) > self.due
        is_later[shop.dues.job[shop.dues.is_for_stock]] = False
        return is_later[shop.dues.job]

    def is_followed_by(self, shop: Shop, schedule: Schedule, *, or_bettered: bool = False) -> bool:
        """Returns whether every job with work to do finishes where and when it did in the previous plan.

        Frozen jobs and jobs that only ship are not compared. With `or_bettered`, a job may also finish sooner, on any
        element.
        """
        is_same = (schedule.mode == self.mode) & (schedule.finish == self.finish)
        if or_bettered:
            is_same |= schedule.finish <= self.finish
        return bool((is_same | shop.is_frozen | (shop.least_duration == 0)).all())


class Part(NamedTuple):
    """One part of the plant as a shop, with the schedule that the table `placed` has for it."""

    key: int
    shop: Shop
    present: Schedule
    changeover_at: Ints  # When the present schedule starts each job's changeover, or NEVER.
    previous: PreviousPlaces | None  # None if no previous plan has any of its jobs.
    wanted_at: Ints  # When a safety stock wants each job finished, or NEVER.


def part_of(floor: Floor, rows: ShopRows) -> Part:
    """Builds a part from its rows. The rows of the jobs must include each job's present place."""
    shop, previous_choice = _read(floor, rows)
    previous = None
    jobs = _in_order(rows.jobs, shop.number)
    choice = np.where(jobs["choice"] < 0, previous_choice, jobs["choice"])
    mode, unit = _places(shop, jobs["placed_on"], choice, jobs["unit"])
    present = Schedule(mode, unit, jobs["start_at"], jobs["finish_at"], is_stranded=np.zeros(shop.size, bool))
    if rows.previous and len(rows.previous["job_key"]):
        was = {name: filled(shop.size, missing) for name, missing in _NO_PREVIOUS_PLACE.items()}
        for name, column in was.items():
            column[shop.number(rows.previous["job_key"])] = rows.previous[name]
        mode, unit = _places(shop, was["element_key"], previous_choice, was["unit"])
        previous = PreviousPlaces(mode, unit, was["start_at"], was["finish_at"], was["due"])
        unit = np.where(unit < 0, present.unit, unit)
    wanted_at = filled(shop.size, NEVER)
    if rows.refills:
        wanted_at[shop.number(rows.refills["job_key"])] = rows.refills["wanted_at"]
    key = int(jobs["group_key"][0])
    return Part(key, replace(shop, last_unit=unit), present, jobs["setup_at"], previous, wanted_at)


def shop_of(floor: Floor, rows: ShopRows) -> Shop:
    shop, _ = _read(floor, rows)
    return shop


def _read(floor: Floor, rows: ShopRows) -> tuple[Shop, Ints]:
    """Returns the shop, and for each job the `choice` with which the previous plan filled the job's roles."""
    number = Numbering(rows.jobs["job_key"])
    jobs = _in_order(rows.jobs, number)
    dues = rows.dues
    by_job = np.lexsort((dues["product_key"], dues["priority"], dues["due"], dues["job_key"]))
    pinned_keys = rows.pins["job_key"] if rows.pins else filled(0)
    jobs["is_pinned"] = np.isin(number.keys, pinned_keys).astype(np.int64)
    source = number(rows.links["from_key"])
    target = number(rows.links["to_key"])
    links = Network(len(number), source, target, rows.links["lag"], rows.links["share"])
    tethers = read_tethers(rows.tethers, number, links)
    jobs["has_max_lag"] = filled(len(number))
    jobs["has_max_lag"][np.append(tethers.max_lags.job, tethers.max_lags.later)] = 1
    floor, modes, previous_choice = build_modes(
        floor, number, jobs, rows.alternatives, rows.details, rows.demands, rows.previous_sizes
    )
    shop = Shop(
        floor=floor,
        key=number.keys,
        group=Numbering(jobs["group_key"])(jobs["group_key"]),
        modes=modes,
        links=links,
        dues=Dues(
            job=number(dues["job_key"][by_job]),
            at=dues["due"][by_job],
            aim=dues["aim"][by_job],
            priority=dues["priority"][by_job],
            product=dues["product_key"][by_job],
            weight=dues["weight"][by_job],
        ),
        family=jobs["family_key"],
        release=np.where(jobs["fixed_at"] == NEVER, jobs["earliest_at"], -NEVER),
        fixed_at=jobs["fixed_at"],
        last_unit=filled(len(number), -1),
        tethers=tethers,
    )
    return shop, previous_choice


def _places(shop: Shop, element: Ints, choice: Ints, unit: Ints) -> tuple[Ints, Ints]:
    """Takes an element, a choice and a unit (from 1) for each job. Returns the job's mode, and its unit (from 0).

    The mode is -1 if the job cannot be done on the element. The unit is -1 if the job has no mode or takes no unit. If
    the given choice or unit no longer exists, another choice or unit of the element stands in for it.
    """
    modes = shop.modes
    mode = filled(shop.size, -1)
    is_there = modes.element == element[modes.job]
    for is_matching in (is_there, is_there & (modes.choice == choice[modes.job])):
        matching = np.flatnonzero(is_matching)[::-1]  # Reversed, so that a job's first matching mode is written last.
        mode[modes.job[matching]] = matching
    units = shop.floor.units[modes.element[mode]]
    has_unit = (mode >= 0) & modes.takes_unit[mode]
    return mode, np.where(has_unit, (unit - 1) % units, -1)


def _in_order(jobs: Columns, number: Numbering) -> Columns:
    """Returns the rows of the jobs in the order of the jobs' numbers."""
    order = filled(len(number))
    order[number(jobs["job_key"])] = np.arange(len(number))
    return {name: column[order] for name, column in jobs.items()}


def _split(columns: Columns, keys: Ints) -> Iterator[Columns]:
    """Yields the rows of each group that `keys` names. `keys` must be sorted."""
    order = np.argsort(columns["group_key"])
    sorted_keys = columns["group_key"][order]
    firsts = np.searchsorted(sorted_keys, keys, "left")
    ends = np.searchsorted(sorted_keys, keys, "right")
    for first, end in zip(firsts, ends, strict=True):
        yield {name: column[order[first:end]] for name, column in columns.items()}

"""Plans the cells, and the free jobs between levels, by backward dispatch. The most work upstream goes first."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.base.clock import MILLION, NEVER
from engine.base.queries import Query
from engine.base.refusal import Refusal
from engine.kernels.arrays import Flags, Ints, filled, least_by, most_by, ranks_by
from engine.method.parameters import CELLS
from engine.method.upstream import PATHS
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.shop.floor import Floor
from engine.shop.limits import refuse_hopeless_tethers
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.reading import ShopRows, queries_by_node, shop_of
from engine.shop.rows import PLACED, rows_of
from engine.shop.rules import Rule
from engine.shop.rules.blocks import new_blocks
from engine.shop.schedule import Schedule

NETWORK: dict[str, Query] = {"jobs": "backward/band_jobs", "links": "backward/band_links", "dues": "backward/band_dues"}


def inputs(further_rows: tuple[str, ...]) -> dict[str, Query]:
    """Returns the query for each field of `ShopRows`, and the query for the paths upstream under the name "paths"."""
    return NETWORK | {"paths": PATHS} | queries_by_node("backward/cell_nodes", further_rows)


def task(floor: Floor, further_rows: tuple[str, ...]) -> Task:
    """Returns the task that plans the cells of one stage."""
    queries = inputs(further_rows)
    return Task(partial(_plan_named, floor, tuple(queries)), tuple(queries.values()), PLACED)


def _plan_named(floor: Floor, names: tuple[str, ...], *given: Columns) -> Columns:
    return plan(floor, dict(zip(names, given, strict=True)))


def plan(floor: Floor, given: dict[str, Columns]) -> Columns:
    """Returns the rows of `placed` for the cells of one stage.

    `given` has that stage's rows of each of the `inputs`. This function changes `given`.
    """
    paths = given.pop("paths")
    due = given["dues"]["due"]
    given["dues"] |= {"aim": due, "priority": filled(len(due)), "product_key": filled(len(due))}
    given["dues"]["weight"] = filled(len(due), MILLION)
    shop = shop_of(floor, ShopRows(**given))
    upstream = most_by(shop.size, shop.number(paths["job_key"]), paths["work"], 0)
    if not shop.is_first_choice.all():
        with suppress(Refusal):  # The first choices alone may leave a continuous element waiting for itself.
            on_first_choices, _ = shop.with_modes(shop.is_first_choice)
            return _best_rows(on_first_choices, upstream)
    return _best_rows(shop, upstream)


def _best_rows(shop: Shop, upstream: Ints) -> Columns:
    """Tries several schedules, and returns the rows of `placed`. `upstream` has the work upstream of each job.

    Each cell keeps the schedule that lets the work upstream start latest. On a tie, the cell keeps the schedule that
    was tried first.
    """
    refuse_hopeless_tethers(shop)
    placer = Placer.backward(shop, shop.dues.aim)
    has_gaps = _may_leave_gaps(shop)
    best: Columns = {}
    for schedule, may_be_kept in _schedules(placer, upstream):
        if has_gaps.any():
            placer.justify(schedule, has_gaps)
        rows = rows_of(placer, shop.dues.aim)
        if best:
            best_start = least_by(shop.size, shop.group, best["start_at"] - upstream, NEVER)
            new_start = least_by(shop.size, shop.group, rows["start_at"] - upstream, NEVER)
            is_better = (new_start > best_start)[shop.group] & may_be_kept
            rows = {name: np.where(is_better, rows[name], best[name]) for name in PLACED}
        best = rows
    return best


def _schedules(placer: Placer, upstream: Ints) -> Iterator[tuple[Schedule, Flags]]:
    """Yields each schedule to try, with flags that mark the jobs of the cells that may keep this schedule.

    Whether a cell may keep a schedule does not depend on the other cells of the stage.
    """
    shop = placer.shop
    dispatcher = Dispatcher(placer)
    work_upstream = placer.work_ahead(upstream)
    sequence = new_blocks(shop, placer.frozen).ranked(-work_upstream)
    yield dispatcher.dispatch(sequence, Preference.fewest_changeovers()), np.ones(shop.size, bool)
    if Rule.CHANGEOVERS in shop.rules and not shop.is_large.all():  # Saving changeovers can cost more than it saves.
        yield dispatcher.dispatch(sequence, Preference()), ~shop.is_large
    if Rule.OVENS not in shop.rules:
        return
    in_oven = np.logical_or.reduceat(shop.modes.in_oven(shop.floor), shop.modes.own)
    has_oven = (np.bincount(shop.group, in_oven) > 0)[shop.group]
    # A load takes as long as its longest job, so jobs of a similar length should share a load.
    length = work_upstream + shop.least_duration
    size = shop.modes.size[shop.modes.own]
    longest_first = ranks_by(-length, -size)
    yield dispatcher.dispatch(sequence.ranked(longest_first), Preference.fewest_changeovers()), has_oven
    is_small = (np.bincount(shop.group) <= CELLS.most_jobs_for_first_fit)[shop.group]
    if (has_oven & is_small).any():
        reach = CELLS.most_jobs_for_first_fit
        for order in (longest_first, -length):
            yield placer.place(sequence.ranked(order), reach), has_oven & is_small


def _may_leave_gaps(shop: Shop) -> Flags:
    """Marks the jobs of the cells in which dispatch alone may leave a job earlier than it needs to be.

    Changeovers, alternatives, resources and similar rules leave only small gaps. So a large cell is not marked for
    those rules, which saves the search for the gaps.
    """
    floor = shop.floor
    element = shop.modes.element
    job = shop.modes.job
    has_rules = (floor.min_idle > 0) | (floor.shares_resource & (floor.calendar > 0))
    has_choices = floor.has_changeovers[element] | (shop.modes.counts > 1)[job]
    has_choices |= bool(shop.rules & (Rule.RESOURCES | Rule.OVENS | Rule.OVERLAP | Rule.UNBROKEN | Rule.TETHERS))
    is_bound = shop.modes.takes_unit & (has_rules[element] | shop.is_frozen[job])
    may_leave_gap = is_bound | (has_choices & ~shop.is_large[job])
    group_has_gaps = np.bincount(shop.group[job[may_leave_gap]], minlength=shop.size) > 0
    return group_has_gaps[shop.group]

"""One worker's plan, and the Python side of the kernels that change it."""

from typing import NamedTuple

import numpy as np

from engine.kernels.bound import longest_paths
from engine.kernels.jit import NEVER, Ints, filled
from engine.kernels.plain import PlainPlan, PlainShop
from engine.kernels.tabu.state import ARC, JOB, MOVE, OPTION, SIDE, STATUS, Layout, Records, Walk
from engine.kernels.tabu.walk import advance, measure, take_up

_JOB_VISITS_PER_SLICE = 500_000


class Solution(NamedTuple):
    """A layout and its last finish."""

    finish: int
    layout: Layout


class Walker:
    """A tabu search that can be run in slices and sent to any plan. Its kernels count time from `origin`."""

    def __init__(self, shop: PlainShop, random: np.random.Generator) -> None:
        self.shop = shop
        self.size = len(shop.release)
        self.origin = int(shop.release[shop.release > -NEVER].min())
        self.walk = _new_walk(shop, self.origin)
        self.status = self.walk.status[0]
        self.status["random"] = random.integers(1, 1 << 32)

    @property
    def finish(self) -> int:
        """The last finish of the best plan since one was taken up."""
        return int(self.status["best"]) + self.origin

    def surround(self, job_tails: Ints, unit_ready: Ints, unit_tails: Ints) -> None:
        """Treat the shop as a stretch of a larger plan: when its units fall free, and the longest paths that follow."""
        front, back, stops = self.walk.front, self.walk.back, slice(self.size + 1, None)
        front["reach"][stops] = np.maximum(unit_ready - self.origin, 0)
        back["reach"][stops] = back["release"][stops] = unit_tails
        back["release"][: self.size] = job_tails
        self.walk = self.walk._replace(
            sinks=np.union1d(self.walk.sinks, np.flatnonzero(back["release"])).astype(np.uint32)
        )

    def take_up(self, layout: Layout, kicks: int = 0, tenure: int = 0) -> None:
        """Search from this layout, after so many random moves."""
        take_up.compiled(self.walk, layout)
        self._best = _copy(layout)
        self.status["clock"] += 3 * self.status["tenure"]  # Nothing stays forbidden.
        self.status["best"], self.status["stale"] = self.status["finish"], 0
        self.status["kicks"], self.status["tenure"] = kicks, tenure

    def advance(self, moves: int, patience: int, target: int) -> int:
        """Make up to this many moves, for no more than a few milliseconds, and return how many were made."""
        moves = min(moves, max(1, _JOB_VISITS_PER_SLICE // (self.size + 100)))
        return advance.compiled(self.walk, self._best, moves, patience, max(target - self.origin, -1))

    def is_stale(self, patience: int) -> bool:
        """Whether this many moves in a row have brought no gain, or no move is left."""
        return bool(self.status["stale"] >= patience)

    def best(self) -> Solution:
        """The best plan since the last was taken up."""
        return Solution(self.finish, _copy(self._best))

    def path_ahead(self, backwards: bool) -> Ints:
        """For each job, the current plan's longest path from it to the finish, or back to the start."""
        return (self.walk.front if backwards else self.walk.back)["reach"][: self.size].copy()

    def work_ahead(self, backwards: bool) -> Ints:
        """The same through the network alone, as if no job had to wait for a unit."""
        side = (self.walk.front if backwards else self.walk.back).copy()
        side["mate"] = self.size
        measure.compiled(side, self.walk.arcs, self.walk.order if backwards else self.walk.order[::-1].copy())
        return side["reach"][: self.size].copy()

    def middles(self) -> Ints:
        """For each job, its earliest begin plus its latest in the current plan, less a constant."""
        return self.walk.front["reach"][: self.size] - self.walk.back["reach"][: self.size]

    def in_time_order(self) -> Layout:
        """The current plan, with its jobs in the order of their middles."""
        order, jobs = self.walk.order, self.walk.jobs
        order = order[np.argsort(self.middles()[order], kind="stable")]
        return Layout(order, jobs["option"].copy(), jobs["unit"].copy())

    def plan(self, layout: Layout) -> PlainPlan:
        """The layout with its earliest begins."""
        take_up.compiled(self.walk, layout)
        begin = self.walk.front["reach"][: self.size] - self.walk.front["duration"][: self.size] + self.origin
        return PlainPlan(layout.option.astype(np.int64), layout.unit.astype(np.int64), begin)


def layout_of(shop: PlainShop, plan: PlainPlan) -> Layout:
    """The plan's sequences, with each job on the shortest option that its pool allows."""
    order = np.lexsort((_instant_depths(shop, plan), plan.begin))
    return Layout(order.astype(np.uint32), shortest_options(shop)[plan.option], plan.unit.astype(np.int32))


def _instant_depths(shop: PlainShop, plan: PlainPlan) -> Ints:
    """Break ties between jobs that begin together although one follows the other, as it may if that takes no time."""
    size = len(shop.release)
    depth = filled(size)
    earlier = np.repeat(np.arange(size), np.diff(shop.next_from))
    tied = plan.begin[earlier] == plan.begin[shop.next_job]
    if tied.any():
        later = shop.next_job[tied]
        next_from = np.append(0, np.cumsum(np.bincount(earlier[tied], minlength=size)))
        waiting = np.bincount(later, minlength=size)
        longest_paths.on(size)(
            next_from, later, filled(len(later)), filled(size, 1), waiting, filled(size), depth, filled(size)
        )
    return depth


def shortest_options(shop: PlainShop) -> Records:
    """For each option, the shortest one of the same job in the same pool. A layout holds only these."""
    count = len(shop.option_pool)
    if count == len(shop.release):
        return np.arange(count, dtype=np.int32)
    job = np.repeat(np.arange(len(shop.release)), np.diff(shop.option_from))
    pair = job * len(shop.unit_from) + shop.option_pool
    ranked = np.lexsort((shop.option_duration, pair))
    return ranked[np.searchsorted(pair[ranked], pair)].astype(np.int32)


def _copy(layout: Layout) -> Layout:
    return Layout(layout.order.copy(), layout.option.copy(), layout.unit.copy())


def _new_walk(shop: PlainShop, origin: int) -> Walk:
    size = len(shop.release)
    rows = size + 1 + int(shop.unit_from[-1])
    front = _side(rows, shop.prior_from, shop.prior_job, shop.prior_lag, 0)
    front["release"][:size] = np.maximum(shop.release, origin) - origin
    arcs = np.zeros(len(shop.prior_job) + len(shop.next_job), ARC)
    arcs["job"], arcs["lag"] = np.append(shop.prior_job, shop.next_job), np.append(shop.prior_lag, shop.next_lag)
    options = _options(shop)
    jobs = np.zeros(size, JOB)
    jobs["option_from"], jobs["option_to"] = shop.option_from[:-1], shop.option_from[1:]
    jobs["choices"] = np.add.reduceat(options["units"], shop.option_from[:-1])
    return Walk(
        front=front,
        back=_side(rows, shop.next_from, shop.next_job, shop.next_lag, len(shop.prior_job)),
        arcs=arcs,
        jobs=jobs,
        options=options,
        sinks=np.flatnonzero(np.diff(shop.next_from) == 0).astype(np.uint32),
        order=np.zeros(size, np.uint32),
        spare=np.zeros(size + 1, np.uint32),
        marked=np.zeros(rows, np.bool_),
        tabu=filled(1 << min(20, max(12, size.bit_length() + 4))),
        moves=np.zeros(2, MOVE),
        status=np.zeros(1, STATUS),
    )


def _side(rows: int, arc_from: Ints, arc_job: Ints, arc_lag: Ints, offset: int) -> Records:
    size = len(arc_from) - 1
    side = np.zeros(rows, SIDE)
    first = np.where(np.diff(arc_from) > 0, arc_from[:-1], -1)
    side["link"][:size], side["lag"][:size] = np.append(arc_job, size)[first], np.append(arc_lag, 0)[first]
    side["more_from"][:size], side["more_to"][:size] = arc_from[:-1] + offset + 1, arc_from[1:] + offset
    return side


def _options(shop: PlainShop) -> Records:
    """An option that a shorter one in the same pool makes needless gets no units."""
    options = np.zeros(len(shop.option_pool), OPTION)
    options["duration"], options["pool"] = shop.option_duration, shop.option_pool
    options["unit_from"] = np.append(shop.unit_from[:-1], -1)[shop.option_pool]
    needed = shortest_options(shop) == np.arange(len(options))
    options["units"] = np.append(np.diff(shop.unit_from), 1)[shop.option_pool] * needed
    return options

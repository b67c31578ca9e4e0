"""One worker's plan, and the Python side of the kernels that change it."""

from typing import NamedTuple

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, filled, owners_of
from engine.search.plain import PlainSchedule, PlainShop
from engine.search.tabu.kernel import advance, measure, take_up
from engine.search.tabu.state import ARC, JOB, MODE, MOVE, SIDE, STATUS, RecordArray, Selection, TabuState
from engine.shop.network import Network

_JOB_VISITS_PER_SLICE = 500_000
_VISITS_PER_MOVE = 100  # A move takes about as long as visiting each job once, and this many jobs more.
_LEAST_TABU_BITS = 12  # The tabu table has at least 2 to this power rows.
_MOST_TABU_BITS = 20  # The tabu table has at most 2 to this power rows.
_SPARE_TABU_BITS = 4  # Between those limits, the table has over 2 to this power rows for each job.


class Solution(NamedTuple):
    """A selection and its last finish."""

    finish: int
    selection: Selection


class Walker:
    """A tabu search that can be run in slices and sent to any plan. Its kernels count time from `origin`."""

    def __init__(self, shop: PlainShop, random: np.random.Generator) -> None:
        self.shop = shop
        self.size = len(shop.release)
        self.origin = int(shop.release[shop.release > -NEVER].min())
        self.state = _new_state(shop, self.origin)
        self.status = self.state.status[0]
        self.status["random"] = random.integers(1, 1 << 32)

    @property
    def finish(self) -> int:
        """The last finish of the best plan since the last call of `take_up`."""
        return int(self.status["best"]) + self.origin

    def surround(self, unit_ready: Ints, unit_tails: Ints) -> None:
        """Treat the shop as a stretch of a larger plan.

        For each unit, `unit_ready` is when the unit falls free, and `unit_tails` is the longest path that follows its
        last job.
        """
        front = self.state.front
        back = self.state.back
        stops = slice(self.size + 1, None)
        front["reach"][stops] = np.maximum(unit_ready - self.origin, 0)
        back["reach"][stops] = unit_tails
        back["release"][stops] = unit_tails
        sinks = np.union1d(self.state.sinks, np.flatnonzero(back["release"]))
        self.state = self.state._replace(sinks=sinks.astype(np.uint32))

    def take_up(self, selection: Selection, kicks: int = 0, tenure: int = 0) -> None:
        """Make this selection the current plan. The next `kicks` moves are random.

        `tenure` is the least number of moves for which undoing a move is forbidden.
        """
        take_up.compiled(self.state, selection)
        self._best = _copy(selection)
        self.status["clock"] += 3 * self.status["tenure"]  # Nothing stays forbidden.
        self.status["best"] = self.status["finish"]
        self.status["stale"] = 0
        self.status["kicks"] = kicks
        self.status["tenure"] = tenure

    def advance(self, moves: int, patience: int, target: int) -> int:
        """Make up to this many moves, for no more than a few milliseconds, and return how many were made."""
        moves = min(moves, max(1, _JOB_VISITS_PER_SLICE // (self.size + _VISITS_PER_MOVE)))
        return advance.compiled(self.state, self._best, moves, patience, max(target - self.origin, -1))

    def is_stale(self, patience: int) -> bool:
        """Whether this many moves in a row have brought no gain, or no move is left."""
        return bool(self.status["stale"] >= patience)

    def best(self) -> Solution:
        """The best plan since the last call of `take_up`."""
        return Solution(self.finish, _copy(self._best))

    def path_ahead(self, backwards: bool) -> Ints:
        """For each job, the current plan's longest path from it to the finish, or back to the start."""
        return (self.state.front if backwards else self.state.back)["reach"][: self.size].copy()

    def work_ahead(self, backwards: bool) -> Ints:
        """For each job, the longest path to the finish, or back to the start, if no job had to wait for a unit."""
        side = (self.state.front if backwards else self.state.back).copy()
        side["neighbour"] = self.size
        order = self.state.order if backwards else self.state.order[::-1].copy()
        measure.compiled(side, self.state.arcs, order)
        return side["reach"][: self.size].copy()

    def middles(self) -> Ints:
        """For each job, its earliest begin plus its latest begin plus its duration, less a constant.

        This is a measure of where the job lies in the current plan.
        """
        return self.state.front["reach"][: self.size] - self.state.back["reach"][: self.size]

    def in_time_order(self) -> Selection:
        """The current plan, with its jobs in the order of their middles."""
        order = self.state.order
        jobs = self.state.jobs
        order = order[np.argsort(self.middles()[order], kind="stable")]
        return Selection(order, jobs["mode"].copy(), jobs["unit"].copy())

    def plan(self, selection: Selection) -> PlainSchedule:
        """Make this selection the current plan, and return it with the earliest begin of each job."""
        take_up.compiled(self.state, selection)
        begin = self.state.front["reach"][: self.size] - self.state.front["duration"][: self.size] + self.origin
        return PlainSchedule(selection.mode.astype(np.int64), selection.unit.astype(np.int64), begin)


def selection_of(shop: PlainShop, plan: PlainSchedule) -> Selection:
    """The plan's sequences, with each job on the shortest mode that its resource allows."""
    order = np.lexsort((_instant_depths(shop, plan), plan.begin))
    return Selection(order.astype(np.uint32), shortest_modes(shop)[plan.mode], plan.unit.astype(np.int32))


def _instant_depths(shop: PlainShop, plan: PlainSchedule) -> Ints:
    """For each job, the length of the chain of its predecessors that begin at the same time as the job.

    A job and its successor begin together if the job takes no time. These depths keep the two in the right order.
    """
    size = len(shop.release)
    earlier = owners_of(shop.successor_from)
    tied = plan.begin[earlier] == plan.begin[shop.successor_job]
    before = Network(size, shop.successor_job[tied], earlier[tied])
    return before.most_ahead(filled(size), filled(len(before.lag), 1)) if tied.any() else filled(size)


def shortest_modes(shop: PlainShop) -> RecordArray:
    """For each mode, the shortest mode of the same job on the same resource. A selection holds only such modes."""
    count = len(shop.mode_resource)
    if count == len(shop.release):
        return np.arange(count, dtype=np.int32)
    job = owners_of(shop.mode_from)
    pair = job * len(shop.unit_from) + shop.mode_resource
    ranked = np.lexsort((shop.mode_duration, pair))
    return ranked[np.searchsorted(pair[ranked], pair)].astype(np.int32)


def _copy(selection: Selection) -> Selection:
    return Selection(selection.order.copy(), selection.mode.copy(), selection.unit.copy())


def _new_state(shop: PlainShop, origin: int) -> TabuState:
    size = len(shop.release)
    rows = size + 1 + int(shop.unit_from[-1])
    front = _side(rows, shop.predecessor_from, shop.predecessor_job, shop.predecessor_lag, 0)
    front["release"][:size] = np.maximum(shop.release, origin) - origin
    back = _side(rows, shop.successor_from, shop.successor_job, shop.successor_lag, len(shop.predecessor_job))
    back["release"][:size] = shop.tail
    arcs = np.zeros(len(shop.predecessor_job) + len(shop.successor_job), ARC)
    arcs["job"] = np.append(shop.predecessor_job, shop.successor_job)
    arcs["lag"] = np.append(shop.predecessor_lag, shop.successor_lag)
    modes = _modes(shop)
    jobs = np.zeros(size, JOB)
    jobs["mode_from"] = shop.mode_from[:-1]
    jobs["mode_to"] = shop.mode_from[1:]
    jobs["choices"] = np.add.reduceat(modes["units"], shop.mode_from[:-1])
    tabu_bits = min(_MOST_TABU_BITS, max(_LEAST_TABU_BITS, size.bit_length() + _SPARE_TABU_BITS))
    return TabuState(
        front=front,
        back=back,
        arcs=arcs,
        jobs=jobs,
        modes=modes,
        sinks=np.flatnonzero((np.diff(shop.successor_from) == 0) | (shop.tail > 0)).astype(np.uint32),
        order=np.zeros(size, np.uint32),
        spare=np.zeros(size + 1, np.uint32),
        marked=np.zeros(rows, np.bool_),
        tabu=filled(1 << tabu_bits),
        moves=np.zeros(2, MOVE),
        status=np.zeros(1, STATUS),
    )


def _side(rows: int, arc_from: Ints, arc_job: Ints, arc_lag: Ints, offset: int) -> RecordArray:
    """One side of the graph, with only its links filled in. The side's arcs begin at row `offset` of all arcs."""
    size = len(arc_from) - 1
    side = np.zeros(rows, SIDE)
    first = np.where(np.diff(arc_from) > 0, arc_from[:-1], -1)
    side["link"][:size] = np.append(arc_job, size)[first]
    side["lag"][:size] = np.append(arc_lag, 0)[first]
    side["more_from"][:size] = arc_from[:-1] + offset + 1
    side["more_to"][:size] = arc_from[1:] + offset
    return side


def _modes(shop: PlainShop) -> RecordArray:
    """The table of modes for the kernels. A mode gets no units if its job has a shorter mode on the same resource."""
    modes = np.zeros(len(shop.mode_resource), MODE)
    modes["duration"] = shop.mode_duration
    modes["unit_from"] = np.append(shop.unit_from[:-1], -1)[shop.mode_resource]
    needed = shortest_modes(shop) == np.arange(len(modes))
    units = np.append(np.diff(shop.unit_from), 1)[shop.mode_resource]
    modes["units"] = np.where(needed, units, 0)
    return modes

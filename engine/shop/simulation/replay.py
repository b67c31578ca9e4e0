"""A schedule carried out with other durations. Each job keeps its element, its unit and its turn there.

A frozen job has to wait like any other when the work before it overruns.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Grid, Ints, filled, ranks_by
from engine.shop.model import Shop
from engine.shop.placer import NO_GAP, Placer
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule
from engine.shop.simulation.in_order import NOT_HANDLED, time_in_order


class Replay:
    """Times a planned schedule again with other durations.

    Going forward, no job starts sooner than planned. With `dues`, the replay goes backward from those dates.
    """

    def __init__(self, shop: Shop, planned: Schedule, dues: Ints | None = None) -> None:
        self._planned = planned
        work = shop.modes.duration[planned.mode][:, None]
        for min_idle in _pause_rules(shop, planned):
            loose = loosened(shop, planned.start, min_idle)
            self._placer = Placer.forward(loose) if dues is None else backward_from(shop, loose, planned, dues)
            ends = self._placer.ends(planned)
            rank = ranks_by(self._placer.begins(planned), ends, np.argsort(self._placer.movable))
            blocks = blocks_of(loose, planned, with_pauses=not loose.tethers.are_any)
            self._sequence = blocks._replace(rank=rank, mode=planned.mode, unit=planned.unit)
            links = self._placer.links
            has_only_simple_rules = not loose.rules & NOT_HANDLED
            self.is_quick = has_only_simple_rules and bool((rank[links.source] < rank[links.target]).all())
            if self.is_quick:
                self._in_turn = np.argsort(rank)
                self._slots = self._placer.slots_of(planned, with_neighbours=True)
            if not min_idle.any() or (self.ends(work)[:, 0] <= ends).all():
                break

    def ends(self, work: Grid) -> Grid:
        """Returns when each job ends in the placer's time. Several threads may call this method at once.

        `work` and the result have a row per job and a column per run.
        """
        if not self.is_quick:
            own = twin_with_own_work(self._placer)
            runs = (with_work(own, self._planned, each).place(self._sequence, NO_GAP) for each in work.T)
            return np.column_stack([own.ends(each) for each in runs])
        ends = np.empty_like(work)
        time_in_order(self._placer.tables, self._slots, self._in_turn, work.shape[1], work, ends)
        return ends


def loosened(shop: Shop, release: Ints, min_idle: Ints) -> Shop:
    """Returns a variant in which no job is frozen, and a job that overruns its shift or a max_lag is still finished."""
    tethers = shop.tethers.with_max_lags(shop.tethers.max_lags.most < 0)  # This drops the max_lags.
    floor = replace(shop.floor, min_idle=min_idle, now=-NEVER, last_family=filled(len(shop.floor), -1))
    modes = replace(shop.modes, is_unbroken=np.zeros(len(shop.modes.duration), bool))
    return replace(shop, floor=floor, modes=modes, release=release, fixed_at=filled(shop.size, NEVER), tethers=tethers)


def backward_from(shop: Shop, loose: Shop, planned: Schedule, dues: Ints) -> Placer:
    """Returns a backward placer of `loose`, in which a job that is frozen in `shop` finishes no later than planned."""
    return Placer.backward(loose, dues, np.where(shop.is_frozen, planned.finish, NEVER))


def twin_with_own_work(placer: Placer) -> Placer:
    """Returns a twin of the placer with its own copy of the modes, which `with_work` may then change."""
    twin = placer.twin()
    twin.tables = placer.tables._replace(modes=placer.tables.modes.copy())
    return twin


def with_work(placer: Placer, planned: Schedule, work: Ints) -> Placer:
    """Changes the placer so that each job takes this work in its planned mode, and returns that placer."""
    placer.tables.modes["work"][planned.mode] = work
    return placer


def _pause_rules(shop: Shop, planned: Schedule) -> Iterator[Ints]:
    """Yields the min_idle of each element, and then ever looser ones, for a plan whose runs cannot move as a whole.

    A run normally starts later so that it need not pause. A run cannot do so if it is frozen, or waits for its own
    work.
    """
    min_idle = shop.floor.min_idle.copy()
    min_idle[shop.modes.element[planned.mode[shop.is_frozen & (planned.unit >= 0)]]] = 0
    yield min_idle
    if min_idle.any():
        yield np.where(min_idle == NEVER, NEVER, 0)
        yield filled(len(min_idle))

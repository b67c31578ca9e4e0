"""Build a whole plan from a priority for each job."""

from collections.abc import Generator

import numpy as np

from engine.kernels.heap import ITEM, KEY
from engine.kernels.jit import Ints, filled
from engine.kernels.tabu.dispatch import IDLE, Floor, dispatch
from engine.kernels.tabu.state import Layout
from engine.search.tabu.walker import Walker

_JOBS_PER_SLICE = 20_000


def dispatched(walker: Walker, option: np.ndarray, urgency: Ints, backwards: bool) -> Generator[int, None, Layout]:
    """A non-delay plan with these options, built from the start or from the finish. Each slice counts as a move."""
    walk = walker.walk
    floor = _new_floor(walker, option, urgency, backwards)
    layout = Layout(np.empty(walker.size, np.uint32), option, np.empty(walker.size, np.int32))
    far = walk.front if backwards else walk.back
    while not dispatch.compiled(floor, far, walk.arcs, walk.options, layout, _JOBS_PER_SLICE):
        yield 1
    return layout._replace(order=layout.order[::-1].copy()) if backwards else layout


def _new_floor(walker: Walker, option: np.ndarray, urgency: Ints, backwards: bool) -> Floor:
    shop, size = walker.shop, walker.size
    units, unit_count = np.diff(shop.unit_from), int(shop.unit_from[-1])
    waiting = np.diff(shop.next_from if backwards else shop.prior_from)
    ready = filled(size) if backwards else walker.walk.front["release"][:size].copy()
    sources = np.flatnonzero(waiting == 0)
    sources = sources[np.argsort(ready[sources], kind="stable")]
    events = np.empty((2 * (size + unit_count), 2), np.int64)
    events[: len(sources), KEY], events[: len(sources), ITEM] = 2 * ready[sources], sources  # Sorted, so a heap.
    counts = np.zeros((len(units), 2), np.int64)
    counts[:, IDLE] = units
    return Floor(
        urgency=urgency,
        ready=ready,
        waiting=waiting,
        events=events,
        queues=np.empty((size, 2), np.int64),
        queue_from=np.cumsum(np.bincount(shop.option_pool[option] + 1, minlength=len(units) + 1)),
        idle=np.arange(unit_count),
        unit_from=shop.unit_from.copy(),
        unit_pool=np.repeat(np.arange(len(units)), units),
        counts=counts,
        progress=np.array([len(sources), 0]),
    )

"""Rebuilding a whole plan in one pass, from either side. This helps a shop that is too large to improve job by job."""

import numpy as np
from numpy.typing import NDArray

from engine.kernels.arrays import Ints
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.plain import Relaxation
from engine.search.tabu.state import Selection
from engine.search.tabu.walker import selection_of
from engine.shop.placer import Placer
from engine.shop.schedule import Sequence


class Dispatching:
    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        shop = relaxation.shop
        self._from_front = Dispatcher(Placer.backward(shop, shop.dues.at))  # The view's time is mirrored.
        self._from_back = Dispatcher(Placer.forward(shop, relaxation.view.tail))

    def selection(self, mode: NDArray[np.int32], urgency: Ints, backwards: bool) -> Selection:
        """Dispatch the jobs in these modes, the most urgent job first. With `backwards`, begin at the view's finish."""
        sequence = Sequence.free(len(mode))._replace(rank=-urgency, mode=mode.astype(np.int64))
        dispatcher = self._from_back if backwards else self._from_front
        schedule = dispatcher.dispatch(sequence, Preference())
        return selection_of(self._relaxation.view, self._relaxation.plain_schedule(schedule, in_clock_time=False))

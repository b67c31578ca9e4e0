"""The new orders that the replans have seen, and what they say of the orders that are not known yet."""

from typing import NamedTuple, Self

import numpy as np

from engine.kernels.arrays import Floats, Ints
from engine.search.protect.parameters import ROOM

_LEAST_WATCH = 0.25  # Of the mean notice. Orders that came within a shorter time count as spread over this time.


class Stream(NamedTuple):
    notices: Ints  # From when each order was first seen to when it was due, in rising order.
    share: float  # Of the open products, how many such a stream accounts for. The others are a one-off.

    @classmethod
    def of(cls, notices: Ints, watched: int, open_products: int) -> Self | None:
        """The orders came within the time `watched`. Returns nothing if they are too few to expect more."""
        if len(notices) < ROOM.least_orders or (mean_notice := float(np.maximum(notices, 0).mean())) == 0:
            return None
        expected_open = len(notices) * mean_notice / max(watched, _LEAST_WATCH * mean_notice)  # Little's law.
        share = min(expected_open / max(open_products, 1), 1.0)
        return cls(np.sort(notices), share) if share >= ROOM.least_share else None

    def stretch(self, due_in: Ints) -> Floats:
        """For known work that is due so far ahead, how many times as much work there will be in the end.

        If half of the orders come with less than 9 days' notice, the work due in 9 days will be twice the known work.
        """
        known = 1 - np.searchsorted(self.notices, np.maximum(due_in, 0)) / len(self.notices)
        unknown_per_known = (1 - known) / np.maximum(known, 1 / len(self.notices))
        return np.minimum(1 + ROOM.unknown_work * self.share * unknown_per_known, ROOM.most_stretch)

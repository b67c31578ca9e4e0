"""The new orders that the replans have seen, and what they say of the orders that are not known yet."""

from typing import NamedTuple, Self

import numpy as np

from engine.kernels.arrays import Floats, Ints
from engine.search.protect.parameters import ROOM

_LEAST_WATCH = 0.25  # The orders count as spread over at least this share of their mean notice.


class Stream(NamedTuple):
    notices: Ints  # For each order, the time from when it was first seen to when it was due. Sorted, least first.
    share: float  # The share of the open products that such a stream accounts for. The others are a one-off.

    @classmethod
    def of(cls, notices: Ints, watched: int, open_products: int) -> Self | None:
        """The stream of orders with these notices, which came within the time `watched`.

        Returns None if the orders are too few to expect more.
        """
        if len(notices) < ROOM.least_orders:
            return None
        mean_notice = float(np.maximum(notices, 0).mean())
        if mean_notice == 0:
            return None
        expected_open = len(notices) * mean_notice / max(watched, _LEAST_WATCH * mean_notice)  # Little's law.
        share = min(expected_open / max(open_products, 1), 1.0)
        return cls(np.sort(notices), share) if share >= ROOM.least_share else None

    def stretch(self, due_in: Ints) -> Floats:
        """For known work that is due in the time `due_in`, how many times as much work there will be in the end.

        If half of the orders come with less than 9 days' notice, the work due in 9 days will be twice the known work.
        """
        known = 1 - np.searchsorted(self.notices, np.maximum(due_in, 0)) / len(self.notices)
        unknown_per_known = (1 - known) / np.maximum(known, 1 / len(self.notices))
        return np.minimum(1 + ROOM.unknown_work * self.share * unknown_per_known, ROOM.most_stretch)

"""Which moves are tried how often. Moves differ a hundredfold in their gains, and the good moves differ by shop."""

import numpy as np

from engine.kernels.arrays import Ints
from engine.kernels.records import records
from engine.search import parameters
from engine.search.anneal import moves
from engine.search.anneal.lineup import LONGEST_LINEUP
from engine.search.anneal.state import Menu, Move
from engine.shop.model import Shop
from engine.shop.rules import Rule

_LOTS = 8192  # Many, because a move that takes a thousand times as long as the others needs a very small share.
_FIRST_EFFORT = 10.0  # The effort that is assumed for one try of a move, until its real effort is known.


class Repertoire:
    """Each kind of move that the shop has a use for, with each reach. A move gets effort in step with its gains."""

    def __init__(self, shop: Shop, threads: int) -> None:
        has_choices = bool(shop.rules & (Rule.ALTERNATIVES | Rule.UNITS))
        kinds = [moves.SHIFT, moves.BLOCK, moves.EXCHANGE]
        if len(shop.links.target):
            kinds += [moves.ORDER, moves.ROUTE]
        if has_choices:
            kinds.append(moves.TRANSFER)
        if Rule.RESOURCES in shop.rules:
            kinds.append(moves.OPERATOR)
        if Rule.OVENS in shop.rules:
            kinds.append(moves.LOAD)
        reaches = [1 << doublings for doublings in range(moves.FARTHEST.bit_length())]
        rows = [(kind, reach, False) for kind in kinds for reach in reaches]
        if has_choices:
            rows.append((moves.TRADE, 1, False))
        if Rule.CHANGEOVERS in shop.rules:
            rows += [(kind, reach, True) for kind in (moves.SHIFT, moves.BLOCK) for reach in reaches]
            rows += [(moves.QUEUE, reach, False) for reach in (LONGEST_LINEUP // 4, LONGEST_LINEUP)]
        kind, reach, is_thrifty = np.array(rows).T
        self._credit = np.where(kind == moves.QUEUE, parameters.ANNEALING.credit_for_queues, 1.0)
        self._at_first = 1 / np.sqrt(reach)
        self._at_first /= self._at_first.sum()
        self._tries = np.zeros(len(rows))
        self._effort = np.zeros(len(rows))
        self._gain = np.zeros(len(rows))
        lots = self._lots()
        blank = records(Move, len(rows), kind=kind, reach=reach, is_thrifty=is_thrifty)
        # Each thread notes the results of its moves in its own menu. All menus share one array of lots.
        self.menus = [Menu(blank.copy(), lots) for _ in range(threads)]

    def learn(self) -> None:
        """Takes in what the threads have noted, and draws up new lots. Older results fade."""
        for known, name in ((self._tries, "tries"), (self._effort, "effort"), (self._gain, "gain")):
            known *= parameters.ANNEALING.memory
            for menu in self.menus:
                known += menu.moves[name]
                menu.moves[name] = 0
        self.menus[0].lots[:] = self._lots()

    def _lots(self) -> Ints:
        """The lots of a menu. Each move appears so often that it gets its share of the effort."""
        limits = parameters.ANNEALING
        share = self._at_first
        if self._gain.any():
            doubt = limits.doubt * self._effort.mean()  # A move that has had little effort counts as about average.
            rate = (self._gain + doubt * self._gain.sum() / self._effort.sum()) / (self._effort + doubt)
            rate = (rate * self._credit) ** limits.greed
            share = limits.for_all_moves * share + (1 - limits.for_all_moves) * rate / rate.sum()
        tries = np.cumsum(share * (self._tries + 1) / (self._effort + _FIRST_EFFORT))
        return np.searchsorted(tries, (np.arange(_LOTS) + 0.5) / _LOTS * tries[-1])

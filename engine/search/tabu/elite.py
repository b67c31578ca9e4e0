"""The good plans that the workers share, kept far apart early in the search and let converge towards its end."""

from typing import NamedTuple

import numpy as np

from engine.kernels.arrays import Ints
from engine.search.plain import PlainShop
from engine.search.tabu.state import Selection
from engine.search.tabu.walker import Solution

_MOST_MEMBERS = 24
_FOUNDING_SHARE = 0.08
_SPACING = 0.4  # The least distance between members, as a share of that at founding. It falls to zero by the end.
_NEAR = 10  # The child of two plans that are closer than this gets some random moves.


class Member(NamedTuple):
    """A plan with what is needed to compare it and to mix it with others."""

    solution: Solution
    middle: Ints  # For each job, its earliest begin plus its latest, less a constant.
    resource: Ints
    place: Ints  # How many jobs its resource runs before it.


def member_of(shop: PlainShop, solution: Solution, middle: Ints) -> Member:
    """Describe a solution."""
    order = solution.selection.order
    resource = shop.mode_resource[solution.selection.mode]
    by_resource = order[np.lexsort((middle[order], resource[order]))]
    place = np.empty(len(order), np.int64)
    place[by_resource] = np.arange(len(order)) - np.searchsorted(resource[by_resource], resource[by_resource])
    return Member(solution, middle, resource, np.where(resource < 0, 0, place))


def _distance(one: Member, other: Member) -> int:
    """Roughly the number of swaps and transfers between two plans."""
    return int(np.where(one.resource == other.resource, np.abs(one.place - other.place), 4).sum())


def _between(one: Member, other: Member, random: np.random.Generator) -> Selection:
    """A plan part of the way from one to the other, which keeps every order of two jobs that they agree on."""
    share = random.uniform(0.3, 0.7)
    selection = one.solution.selection
    second = other.solution.selection
    time = share * one.middle + (1 - share) * other.middle
    order = selection.order[np.argsort(time[selection.order], kind="stable")]
    kept = random.random(len(order)) < share
    return Selection(order, np.where(kept, selection.mode, second.mode), np.where(kept, selection.unit, second.unit))


class Elite:
    """It takes in every plan for the first part of the budget, so its size suits the shop and the time allowed."""

    def __init__(self) -> None:
        self.members: list[Member] = []
        self.used = 0.0  # The share of the budget that is spent.
        self._distances = np.full((_MOST_MEMBERS + 1, _MOST_MEMBERS + 1), np.inf)
        self._founding_distance = 0.0

    def is_founding(self) -> bool:
        """Whether it still wants plans that owe nothing to its members."""
        return len(self.members) < 2 or (len(self.members) < _MOST_MEMBERS and self.used < _FOUNDING_SHARE)

    def admit(self, member: Member) -> None:
        """Add a plan. Once founded, drop the worse of the closest two if they are too close, or else the worst."""
        count = len(self.members)
        founding = self.is_founding()
        self._distances[count, :count] = self._distances[:count, count] = [_distance(member, m) for m in self.members]
        self.members.append(member)
        distances = self._distances[: count + 1, : count + 1]
        if founding:
            self._founding_distance = float(distances.min(axis=0).mean())
            return
        rivals = [int(at) for at in np.unravel_index(distances.argmin(), distances.shape)]
        if distances.min() > _SPACING * self._founding_distance * max(0.0, 1 - self.used / 0.95):
            rivals = list(range(count + 1))
        self._drop(max(rivals, key=lambda at: self.members[at].solution.finish))

    def child(self, random: np.random.Generator) -> tuple[Selection, int]:
        """A mixture of two members, and the number of random moves that it needs to get away from them."""
        one, other = (self.members[at] for at in random.choice(len(self.members), 2, replace=False))
        selection = _between(one, other, random)
        return selection, int(random.integers(2, _NEAR)) if _distance(one, other) < _NEAR else 0

    def _drop(self, at: int) -> None:
        last = len(self.members) - 1
        self._distances[at, :] = self._distances[last, :]
        self._distances[:, at] = self._distances[:, last]
        self.members[at] = self.members[last]
        self.members.pop()

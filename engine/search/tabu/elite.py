"""The good plans that the workers share. They are kept far apart at first, and may converge as the search ends."""

from typing import NamedTuple

import numpy as np

from engine.kernels.arrays import Ints
from engine.search.plain import PlainShop
from engine.search.tabu.state import Selection
from engine.search.tabu.walker import Solution

_MOST_MEMBERS = 24
_FOUNDING_SHARE = 0.08  # The elite takes in every plan during this first share of the budget.
_SPACING = 0.4  # The least distance between members at first, as a share of their distance at founding.
_NO_SPACING_AT = 0.95  # That least distance falls to zero by this share of the budget.
_TRANSFER_DISTANCE = 4  # A job on another resource counts as this many swaps.
_LEAST_SHARE = 0.3  # A child has a random share of its first parent, from this share...
_MOST_SHARE = 0.7  # ...to this share.
_NEAR = 10  # The child of two plans that are closer than this gets some random moves.


class Member(NamedTuple):
    """A plan with what is needed to compare it and to mix it with others."""

    solution: Solution
    middle: Ints  # For each job, where it lies in the plan. See `Walker.middles`.
    resource: Ints
    place: Ints  # For each job, how many jobs its resource runs before it.


def member_of(shop: PlainShop, solution: Solution, middle: Ints) -> Member:
    """The solution as a member of the elite. `middle` comes from `Walker.middles`."""
    order = solution.selection.order
    resource = shop.mode_resource[solution.selection.mode]
    by_resource = order[np.lexsort((middle[order], resource[order]))]
    place = np.empty(len(order), np.int64)
    place[by_resource] = np.arange(len(order)) - np.searchsorted(resource[by_resource], resource[by_resource])
    return Member(solution, middle, resource, np.where(resource < 0, 0, place))


def _distance(one: Member, other: Member) -> int:
    """Roughly the number of swaps and transfers between two plans."""
    swaps = np.abs(one.place - other.place)
    return int(np.where(one.resource == other.resource, swaps, _TRANSFER_DISTANCE).sum())


def _between(one: Member, other: Member, random: np.random.Generator) -> Selection:
    """A plan part of the way from one to the other, which keeps every order of two jobs that they agree on."""
    share = random.uniform(_LEAST_SHARE, _MOST_SHARE)
    selection = one.solution.selection
    second = other.solution.selection
    time = share * one.middle + (1 - share) * other.middle
    order = selection.order[np.argsort(time[selection.order], kind="stable")]
    kept = random.random(len(order)) < share
    return Selection(order, np.where(kept, selection.mode, second.mode), np.where(kept, selection.unit, second.unit))


class Elite:
    """The shared plans. The elite takes in every plan at first, so its size suits the shop and the time allowed."""

    def __init__(self) -> None:
        self.members: list[Member] = []
        self.used = 0.0  # The share of the budget that is spent.
        self._distances = np.full((_MOST_MEMBERS + 1, _MOST_MEMBERS + 1), np.inf)
        self._founding_distance = 0.0

    def is_founding(self) -> bool:
        """Whether the elite still wants fresh plans, and not mixtures of its members."""
        return len(self.members) < 2 or (len(self.members) < _MOST_MEMBERS and self.used < _FOUNDING_SHARE)

    def admit(self, member: Member) -> None:
        """Add a plan and, once the founding is over, drop one member.

        If the two closest members are too close, the worse of the two is dropped. Otherwise the worst member is
        dropped.
        """
        count = len(self.members)
        founding = self.is_founding()
        to_members = [_distance(member, each) for each in self.members]
        self._distances[count, :count] = to_members
        self._distances[:count, count] = to_members
        self.members.append(member)
        distances = self._distances[: count + 1, : count + 1]
        if founding:
            self._founding_distance = float(distances.min(axis=0).mean())
            return
        rivals = [int(at) for at in np.unravel_index(distances.argmin(), distances.shape)]
        least_distance = _SPACING * self._founding_distance * max(0.0, 1 - self.used / _NO_SPACING_AT)
        if distances.min() > least_distance:
            rivals = list(range(count + 1))
        self._drop(max(rivals, key=lambda at: self.members[at].solution.finish))

    def child(self, random: np.random.Generator) -> tuple[Selection, int]:
        """Return a mixture of two random members, and how many random moves it needs to get away from them."""
        one, other = (self.members[at] for at in random.choice(len(self.members), 2, replace=False))
        selection = _between(one, other, random)
        kicks = int(random.integers(2, _NEAR)) if _distance(one, other) < _NEAR else 0
        return selection, kicks

    def _drop(self, at: int) -> None:
        last = len(self.members) - 1
        self._distances[at, :] = self._distances[last, :]
        self._distances[:, at] = self._distances[:, last]
        self.members[at] = self.members[last]
        self.members.pop()

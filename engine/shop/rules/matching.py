"""Giving people and tools to jobs whose times are already set, so that no resource has too much to do at once.

A job takes a way that is free. If no way is free, the job takes the way of other jobs, which then look for another way.
For example, job A may have Ann or Bob, and has taken Ann. When job B comes and needs Ann, job A changes to Bob.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

_MOST_TRIES = 20_000  # The most times that other claimants are pushed out, in the search for one claimant.


class TimedUse(NamedTuple):
    resource: int
    units: int
    since: int = 0
    until: int = 1


Way = tuple[TimedUse, ...]  # All that a claimant holds if it takes this way.


class Matching:
    """`capacity` has the units of each resource. A claimant is anything that needs one of its ways."""

    def __init__(self, capacity: Mapping[int, int]) -> None:
        self._capacity = capacity
        self._ways: dict[Hashable, Sequence[Way]] = {}
        self._holders: dict[int, dict[Hashable, Way]] = defaultdict(dict)  # By resource.
        self.chosen: dict[Hashable, int] = {}  # The number of each claimant's way.

    def add(self, claimant: Hashable, ways: Sequence[Way], *, is_thorough: bool = False) -> bool:
        """Gives the claimant the first of its ways that is free, or else one that the others can make free.

        Returns False, with nothing changed, if no way is found. The quick search moves each other claimant once at
        most. It always finds a way if there is one, as long as each way is one unit and all are for the same time.
        """
        self._ways[claimant] = ways
        self._moved: set[Hashable] = set()
        self._is_thorough = is_thorough
        self._tries_left = _MOST_TRIES
        searches = [self._choices([claimant])]
        while searches:
            waiting = next(searches[-1], None)
            if waiting is None:
                searches.pop()
            elif waiting:
                searches.append(self._choices(waiting))
            else:
                return True
        return False

    def remove(self, claimant: Hashable) -> int:
        """Frees the claimant's way, and returns its number."""
        number = self.chosen.pop(claimant)
        for hold in self._ways[claimant][number]:
            self._holders[hold.resource].pop(claimant, None)
        return number

    def holders(self, resource: int) -> list[Hashable]:
        """Returns the claimants whose chosen way holds this resource."""
        return list(self._holders[resource])

    def _take(self, claimant: Hashable, number: int) -> None:
        self.chosen[claimant] = number
        way = self._ways[claimant][number]
        for hold in way:
            self._holders[hold.resource][claimant] = way

    def _choices(self, waiting: list[Hashable]) -> Iterator[list[Hashable]]:
        """Seats the first of the waiting claimants in each way in turn, and yields the claimants that wait then."""
        claimant, *others = waiting
        self._moved.add(claimant)
        for may_push_out in (False, True):
            for number in range(len(self._ways[claimant])):
                self._take(claimant, number)
                has_rivals = bool(self._rivals(claimant))
                if has_rivals == may_push_out:
                    yield from self._pushing_out(claimant, others)
                self.remove(claimant)
        if self._is_thorough:
            self._moved.remove(claimant)

    def _pushing_out(self, claimant: Hashable, waiting: list[Hashable]) -> Iterator[list[Hashable]]:
        """Makes room for a seated claimant in each possible way, and yields the claimants that wait then."""
        rivals = self._rivals(claimant)
        if not rivals:
            yield waiting
        for rival in rivals:
            if rival not in self._moved and len(self._ways[rival]) > 1 and self._tries_left > 0:
                self._tries_left -= 1
                number = self.remove(rival)
                yield from self._pushing_out(claimant, [rival, *waiting])
                self._take(rival, number)

    def _rivals(self, claimant: Hashable) -> list[Hashable]:
        """Finds a resource of a seated claimant that is overdrawn, and returns all who hold it when it first is.

        The list may include the claimant itself. It is empty if no resource of the claimant is overdrawn.
        """
        for own in self._ways[claimant][self.chosen[claimant]]:
            meeting = [
                (holder, hold)
                for holder, way in self._holders[own.resource].items()
                for hold in way
                if hold.resource == own.resource and hold.since < own.until and own.since < hold.until
            ]
            for moment in sorted({max(hold.since, own.since) for _, hold in meeting}):
                present = [(holder, hold) for holder, hold in meeting if hold.since <= moment < hold.until]
                if sum(hold.units for _, hold in present) > self._capacity[own.resource]:
                    return list(dict.fromkeys(holder for holder, _ in present))
        return []

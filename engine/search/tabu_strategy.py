"""What each worker does with its time: tabu searches from fresh plans, then from mixtures of the best ones."""

from collections.abc import Generator

import numpy as np

from engine.kernels.jit import NEVER
from engine.kernels.plain import PlainPlan, PlainShop
from engine.kernels.tabu.state import Layout
from engine.search.tabu_dispatch import dispatched
from engine.search.tabu_elite import Elite, Member, between, distance, member_of
from engine.search.tabu_walker import Walker, layout_of

_JOB_VISITS_PER_SLICE = 500_000
_MOST_FINDS_PER_ROUND = 8
_PATIENCE = 30
_TENURE = 4
_FRUITLESS_PASSES = 6
_NEAR = 10


class Worker:
    """One thread's search. Its course is a generator that does a few milliseconds of work, and yields the moves."""

    def __init__(self, shop: PlainShop, start: PlainPlan, target: int, elite: Elite, seed: int, number: int) -> None:
        self.moves = 0
        self.finish = NEVER  # Of its best plan.
        self.finds: list[Member] = []  # What it has for the elite.
        self._shop, self._target, self._elite = shop, target, elite
        self._random = np.random.default_rng([seed % (1 << 64), number])
        self._allowed = 0
        self._course = self._run(start, number)

    def can_go_on(self) -> bool:
        """Whether there is any use in working on before the round ends."""
        return self.finish > self._target and len(self.finds) < _MOST_FINDS_PER_ROUND

    def step(self, allowed: int) -> None:
        """Do one slice of work, of at most this many moves."""
        self._allowed = allowed
        self.moves += next(self._course)

    def plan(self) -> PlainPlan:
        """Its best plan. This ends its course."""
        return self._walker.plan(self._best)

    def _run(self, start: PlainPlan, number: int) -> Generator[int, None, None]:
        self._walker = Walker(self._shop, self._random)
        yield 0
        first = layout_of(self._shop, start)
        yield 0
        self._take_up(first)
        yield 0
        layout, kicks = (yield from self._opening(backwards=number % 2 == 1)), 0
        while True:
            yield from self._descend(layout, kicks)
            if self._elite.is_founding():
                layout, kicks = (yield from self._fresh(first)), 0
            else:
                one, other = self._elite.parents(self._random)
                layout = between(one, other, self._random)
                kicks = int(self._random.integers(2, _NEAR)) if distance(one, other) < _NEAR else 0
            yield 1

    def _opening(self, backwards: bool) -> Generator[int, None, Layout]:
        """Dispatch by the most work remaining, then back and forth, each pass led by the times of the one before."""
        walker = self._walker
        best = walker.best()
        urgency, fruitless = walker.work_ahead(backwards), 0
        while fruitless < _FRUITLESS_PASSES:
            layout = yield from dispatched(walker, best.layout.option, urgency, backwards)
            yield 1
            self._take_up(layout)
            fruitless += 1
            if walker.finish < best.finish:
                best, fruitless = walker.best(), 0
            backwards = not backwards
            urgency = walker.path_ahead(backwards)
            yield 1
        return best.layout

    def _fresh(self, first: Layout) -> Generator[int, None, Layout]:
        backwards = bool(self._random.integers(2))
        urgency = self._walker.work_ahead(backwards)
        urgency = (urgency * self._random.uniform(0.5, 1, len(urgency))).astype(np.int64)
        return (yield from dispatched(self._walker, first.option, urgency, backwards))

    def _descend(self, layout: Layout, kicks: int) -> Generator[int, None, None]:
        """A tabu search that lasts until it stops gaining."""
        walker = self._walker
        patience = walker.size * min(_PATIENCE, walker.size)
        most = max(1, _JOB_VISITS_PER_SLICE // (walker.size + 100))
        self._take_up(layout, kicks)
        while not walker.is_stale(patience):
            made = walker.advance(min(most, self._allowed), patience, self._target)
            self._keep_if_best()
            yield made
        found = walker.best()
        walker.take_up(found.layout)
        self.finds.append(member_of(self._shop, found, walker.middles()))

    def _take_up(self, layout: Layout, kicks: int = 0) -> None:
        self._walker.take_up(layout, kicks, _TENURE)
        self._keep_if_best()

    def _keep_if_best(self) -> None:
        if self._walker.finish < self.finish:
            self.finish, self._best = self._walker.best()

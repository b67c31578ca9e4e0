"""What each worker does with its time: tabu searches from fresh plans, then from mixtures of the best ones.

A worker's course is one generator, so that the worker can be paused between any two slices of work. Each slice yields
its number of tabu moves. A slice with no moves yields 1 instead of 0 if it could otherwise recur for ever without using
up a budget of iterations.
"""

from collections.abc import Generator
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.base.clock import NEVER
from engine.search.parameters import TABU
from engine.search.plain import PlainSchedule, Relaxation
from engine.search.tabu.balance import balanced_modes
from engine.search.tabu.dispatching import Dispatching
from engine.search.tabu.elite import Elite, Member, member_of
from engine.search.tabu.state import Selection
from engine.search.tabu.walker import Solution, Walker, selection_of
from engine.search.tabu.windows import Windows

_MOST_FINDS_PER_ROUND = 8
_FRUITLESS_DISPATCHES = 6  # Dispatching back and forth ends after this many passes in a row with no gain.
_PATIENCE_PER_JOB = 15  # A search ends after this many moves with no gain for each job.
_TENURE = 6  # A move stays forbidden for between once and twice this many moves.

_WINDOW_SPREAD = 10  # A pass has windows of up to this many times the least size.
_FIRST_WINDOW_PATIENCE = 100.0
_LAST_WINDOW_PATIENCE = 100_000
_PATIENCE_AFTER_GAIN = 1.05  # After a pass that gains, the patience is multiplied by this.
_PATIENCE_AFTER_NO_GAIN = 1.3  # After a pass that does not gain, the patience is multiplied by this.
_MOVES_PER_PATIENCE = 4  # A window gets at most this many times its patience in moves.
_TRIAL_PASSES = 4
_MOST_PASSES = 200
_MOVES_PER_REVIEW = 200  # The whole plan is timed again after as much work as this many moves on it would take.

T = TypeVar("T")
Course = Generator[int, None, T]  # Work in slices of a few milliseconds, each of which yields its number of moves.


class Worker:
    """One thread's search."""

    def __init__(
        self, relaxation: Relaxation, start: PlainSchedule, target: int, elite: Elite, seed: int, number: int
    ) -> None:
        self.moves = 0
        self.finish = NEVER  # The last finish of the worker's best plan.
        self.finds: list[Member] = []  # The plans that the worker has not yet handed to the elite.
        self._shop = relaxation.view
        self._target = target
        self._elite = elite
        self._dispatching = Dispatching(relaxation)
        self._random = np.random.default_rng([seed % (1 << 64), number])
        self._allowed = 0
        self._course = self._run(start, backwards=number % 2 == 1)

    def can_go_on(self) -> bool:
        """Whether there is any use in working on before the round ends."""
        return self.finish > self._target and len(self.finds) < _MOST_FINDS_PER_ROUND

    def step(self, allowed: int) -> None:
        """Do one slice of work, of at most this many moves."""
        self._allowed = allowed
        self.moves += next(self._course)

    def plan(self) -> PlainSchedule:
        """The worker's best plan. The worker must not go on afterwards, because this changes its walker's plan."""
        return self._walker.plan(self._best)

    def _run(self, start: PlainSchedule, backwards: bool) -> Course[None]:
        """The worker's endless course: search from one plan, hand in the result, and choose the next plan."""
        walker = Walker(self._shop, self._random)
        self._walker = walker
        yield 0
        first = yield from self._first_selection(start, backwards)
        is_large = walker.size > TABU.most_jobs_at_once
        selection = first
        kicks = 0
        if is_large:
            paced = yield from self._paced(first)
            selection = yield from self._better_on_trial(first, paced)
        while True:
            self._take_up(selection, kicks)
            yield 1
            if is_large:
                yield from self._search_windows(_MOST_PASSES)
            else:
                yield from self._search_whole()
            found = walker.best()
            walker.take_up(found.selection)
            self.finds.append(member_of(self._shop, found, walker.middles()))
            yield 0
            if self._elite.is_founding():
                selection = yield from self._fresh(first)
                kicks = 0
            else:
                selection, kicks = self._elite.child(self._random)

    def _first_selection(self, start: PlainSchedule, backwards: bool) -> Course[Selection]:
        """The best of the given plan and of plans that are dispatched with its modes, or with balanced modes."""
        given = selection_of(self._shop, start)
        yield 0
        self._take_up(given)
        yield 0
        best = yield from self._back_and_forth(self._walker.best(), given.mode, backwards)
        if len(self._shop.mode_resource) > self._walker.size:
            mode = yield from balanced_modes(self._shop, self._random)
            best = yield from self._back_and_forth(best, mode, backwards)
        return best.selection

    def _back_and_forth(self, best: Solution, mode: NDArray[np.int32], backwards: bool) -> Course[Solution]:
        """Dispatch again and again with these modes, and return the best of those plans and of `best`.

        The first pass prefers the most work remaining. The later passes come from alternate sides, and each prefers the
        jobs with the longest path in the plan of the pass before.
        """
        walker = self._walker
        urgency = walker.work_ahead(backwards)
        fruitless = 0
        while fruitless < _FRUITLESS_DISPATCHES:
            selection = self._dispatching.selection(mode, urgency, backwards)
            yield 1
            self._take_up(selection)
            fruitless += 1
            if walker.finish < best.finish:
                best = walker.best()
                fruitless = 0
            backwards = not backwards
            urgency = walker.path_ahead(backwards)
            yield 1
        return best

    def _fresh(self, first: Selection) -> Course[Selection]:
        """A new plan with the modes of `first`, dispatched by the most work remaining, which is blurred at random."""
        backwards = bool(self._random.integers(2))
        urgency = self._walker.work_ahead(backwards)
        urgency = (urgency * self._random.uniform(0.5, 1, len(urgency))).astype(np.int64)
        yield 1
        return self._dispatching.selection(first.mode, urgency, backwards)

    def _paced(self, first: Selection) -> Course[Selection]:
        """Order the jobs by how far along their longest paths they lie, which suits routes that have little slack."""
        self._walker.take_up(first)
        duration = self._shop.mode_duration[first.mode]
        behind = 2 * self._walker.work_ahead(backwards=True) - duration + 1
        ahead = 2 * self._walker.work_ahead(backwards=False) - duration + 1
        yield 1
        progress = behind / ahead
        by_progress = np.argsort(progress[first.order], kind="stable")
        return first._replace(order=first.order[by_progress])

    def _better_on_trial(self, *selections: Selection) -> Course[Selection]:
        """Give each of these selections a short search, and return the best result.

        A later selection is not searched if its plan is at least twice as long as the best plan so far.
        """
        walker = self._walker
        results: list[Solution] = []
        for selection in selections:
            yield 1
            self._take_up(selection)
            if not results or walker.finish - self.finish < self.finish - walker.origin:
                yield from self._search_windows(_TRIAL_PASSES)
                results.append(walker.best())
        return min(results, key=lambda result: result.finish).selection

    def _search_whole(self) -> Course[None]:
        """A tabu search that lasts until it stops gaining."""
        walker = self._walker
        patience = walker.size * min(_PATIENCE_PER_JOB, walker.size)
        while not walker.is_stale(patience):
            made = walker.advance(self._allowed, patience, self._target)
            self._keep_if_best()
            yield made

    def _search_windows(self, passes: int) -> Course[None]:
        """Pass over the plan up to this many times, with windows of a random size.

        Each pass is more patient than the one before, and the windows grow for as long as no pass gains.
        """
        walker = self._walker
        patience = _FIRST_WINDOW_PATIENCE
        least = TABU.least_window
        for _ in range(passes):
            finish = walker.finish
            size = int(least * _WINDOW_SPREAD ** self._random.random())
            yield from self._pass(size, int(patience))
            if walker.finish < finish:
                patience = patience * _PATIENCE_AFTER_GAIN
                least = max(least * 3 // 4, TABU.least_window)
            else:
                patience = patience * _PATIENCE_AFTER_NO_GAIN
                least = min(least * 2, walker.size)
            if patience > _LAST_WINDOW_PATIENCE:
                return

    def _pass(self, size: int, patience: int) -> Course[None]:
        """Search each window of `size` jobs in turn.

        The first window is cut short at random, so that the borders differ between passes.
        """
        yield 0
        windows = Windows(self._walker)
        whole = self._walker.size
        count = size if size >= whole else int(self._random.integers(size // 4, size))
        unreviewed = 0
        while windows.done < whole:
            yield 0
            part, selection = windows.open(count, self._random)
            part.take_up(selection, tenure=_TENURE)
            left = _MOVES_PER_PATIENCE * patience
            while left > 0 and part.finish > self._target and not part.is_stale(patience):
                made = part.advance(min(left, self._allowed), patience, self._target)
                left = left - made
                unreviewed = unreviewed + made * part.size
                if unreviewed > _MOVES_PER_REVIEW * whole:
                    windows.keep(part.best().selection)
                    self._take_up(windows.selection)
                    unreviewed = 0
                yield made
            windows.close(part)
            count = size
        self._take_up(windows.selection)

    def _take_up(self, selection: Selection, kicks: int = 0) -> None:
        self._walker.take_up(selection, kicks, _TENURE)
        self._keep_if_best()

    def _keep_if_best(self) -> None:
        if self._walker.finish < self.finish:
            self.finish, self._best = self._walker.best()

"""Dispatching by one rule after another, two at a time, and keeping the best."""

from typing import Self

from engine.base.threads import Pool
from engine.kernels.arrays import Ints
from engine.search.algorithm import Aim
from engine.search.budget import REPEATABLE_WORKERS, Budget
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.dispatch.urgency import Urgency, Weights
from engine.search.goal.terms import Cost
from engine.search.parameters import DISPATCH
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule


def blend(cost: Cost) -> tuple[float, ...]:
    """A cost in which a large gain in one figure outweighs a small loss in a more important figure.

    An urgent order is often some hours late only because other work has just begun, and placing that order first mends
    this. So those hours should not decide between a rule that is good for all other orders and a rule that is bad.
    """
    blended = sum(figure / DISPATCH.blend_ratio**place for place, figure in enumerate(cost.figures))
    return cost.faults, blended, cost.choices, cost.ties


class Passes:
    """Makes passes of dispatch, and keeps the `best` schedule by cost and the `most_promising` one by `blend`."""

    at_once = REPEATABLE_WORKERS

    def __init__(self, aim: Aim, start: Schedule, budget: Budget) -> None:
        self._aim = aim
        self._budget = budget
        self._blocks = blocks_of(aim.shop, start)
        self._dispatchers = [Dispatcher(aim.placer)]
        self._threads = Pool(self.at_once)
        self.best = start
        self.cost = aim.cost(start)
        self.count = 0
        self.most_promising = start
        self._least_blend = blend(self.cost)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._threads.__exit__(*error)

    @property
    def is_done(self) -> bool:
        return self.cost.is_within(self._aim.enough)

    def may_go_on(self) -> bool:
        jobs = self.count * max(self._aim.shop.size, DISPATCH.least_jobs)
        return not self.is_done and self._budget.used(jobs // DISPATCH.jobs_per_iteration) < 1

    def by_weights(self, urgency: Urgency, rules: list[Weights]) -> dict[Weights, Cost]:
        """Dispatches by each of these rules, and returns the cost of each rule that was tried."""
        passes = self.dispatch([urgency.of(each) for each in rules])
        return {weights: cost for weights, (_, cost) in zip(rules, passes, strict=False)}

    def dispatch(self, rules: list[tuple[Ints, Preference]]) -> list[tuple[Schedule, Cost]]:
        """Dispatches by each rule, which is a rank for each job and a preference. Returns each schedule and its cost.

        The list is shorter than `rules` if a schedule turns out to be as good as can be.
        """
        made: list[tuple[Schedule, Cost]] = []
        while len(self._dispatchers) < min(len(rules), self.at_once):
            self._dispatchers.append(Dispatcher(self._aim.placer.twin()))
        while len(made) < len(rules) and not self.is_done:
            for schedule, cost in self._threads.map(self._pass, self._dispatchers, rules[len(made) :]):
                self.keep(schedule, cost)
                made.append((schedule, cost))
        return made

    def keep(self, schedule: Schedule, cost: Cost | None = None) -> bool:
        """Counts a pass, and keeps its schedule if that is the best so far.

        Returns whether the schedule is the best.
        """
        self.count += 1
        if cost is None:
            cost = self._aim.cost(schedule)
        is_best = cost < self.cost
        if is_best:
            self.best = schedule
            self.cost = cost
            self._aim.report(cost)
        if blend(cost) < self._least_blend:
            self.most_promising = schedule
            self._least_blend = blend(cost)
        return is_best

    def _pass(self, dispatcher: Dispatcher, rule: tuple[Ints, Preference]) -> tuple[Schedule, Cost]:
        rank, preference = rule
        schedule = dispatcher.dispatch(self._blocks.ranked(rank), preference)
        return schedule, self._aim.cost(schedule)

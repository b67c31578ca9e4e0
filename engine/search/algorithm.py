"""What every search is given (an `Aim`), and what every search declares about itself (an `Algorithm`)."""

from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.search import parameters
from engine.search.budget import Budget
from engine.search.goal.terms import FIRST_FIGURE, LATE_PRODUCT, Cost, Goal, cost_of
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rules import NO_RULE, Rule
from engine.shop.schedule import Schedule
from loaders.model.settings import OBJECTIVES

LATENESS = "lateness"
CHANGEOVER = "changeover"
CRITERIA = (LATENESS, *OBJECTIVES)


@dataclass(frozen=True)
class Aim:
    """What a search should make better, and the placer that the search uses.

    For lateness, the placer goes forward. For an objective, the placer goes backward from the `dues`.
    """

    criterion: str
    placer: Placer
    goal: Goal
    dues: Ints  # The due dates, with those that cannot be met moved later.
    latest_start: int = NEVER  # For the criterion first-start: a first start that no schedule can beat.
    report: Callable[[Cost], None] = lambda _: None  # The search calls this with the cost of each new best schedule.

    @property
    def shop(self) -> Shop:
        return self.placer.shop

    @property
    def enough(self) -> float:
        """The sum of figures at which a search may stop, because no schedule has a smaller sum."""
        return sum(self.cost_of_start(self.latest_start).figures) if self.criterion == "first-start" else 0.0

    @property
    def earliest(self) -> Schedule:
        """For lateness, the schedule in which no job waits for a unit. No job can start or finish sooner."""
        return self.placer.no_waiting

    @property
    def charged_figures(self) -> list[int]:
        """The numbers of the figures that measure time, the most important first."""
        terms = self.goal.terms
        measures_time = (terms["figure"] >= FIRST_FIGURE) & (terms["kind"] != LATE_PRODUCT)
        return np.unique(terms["figure"][measures_time]).tolist()

    @property
    def counts_products(self) -> bool:
        """Whether the number of late products matters more than their lateness."""
        terms = self.goal.terms
        return bool(((terms["figure"] >= FIRST_FIGURE) & (terms["kind"] == LATE_PRODUCT)).any())

    def cost(self, schedule: Schedule) -> Cost:
        return cost_of(self.placer, self.goal, schedule)

    def best(self, *schedules: Schedule) -> Schedule:
        return min(schedules, key=self.cost)

    def is_met(self, schedule: Schedule) -> bool:
        """Whether the schedule has no faults and is so good that no search can improve its figures."""
        return self.cost(schedule).is_within(self.enough)

    def cost_of_start(self, first_start: int) -> Cost:
        """For the criterion first-start, the cost of a schedule with this first start. Choices and ties are 0."""
        return Cost(faults=0.0, figures=(float(-first_start - self.goal.origin),), choices=0.0, ties=0.0)


@dataclass(frozen=True)
class Algorithm:
    """A search, with the criteria that it serves. It runs only on a shop whose rules are all among `handles`."""

    criteria: tuple[str, ...]
    handles: Rule
    search: Callable[[Aim, Schedule, Budget], Schedule]  # Leaves the time that it cannot use to the later algorithms.
    is_final: bool = False  # The later algorithms could not do better, so they do not run after this one.
    is_for: Rule = NO_RULE  # The search is worth its time only in a shop that has all these rules.

    def suits(self, rules: Rule) -> bool:
        return rules in self.handles and self.is_for in rules


def search_with(algorithms: Iterable[Algorithm], aim: Aim, rules: Rule, start: Schedule, budget: Budget) -> Schedule:
    """Runs each algorithm that suits the aim and the rules, from the best schedule so far. Returns the best one."""
    best = start
    patience = parameters.STOPPING.patience(aim.shop.size)
    for algorithm in algorithms:
        if aim.criterion in algorithm.criteria and algorithm.suits(rules) and not aim.is_met(best):
            with suppress(CancelledError):  # The search was stopped while it waited for the compiler.
                rest_of_budget = replace(budget.share(1.0), patience=patience)
                found = algorithm.search(aim, best, rest_of_budget)
                best = aim.best(best, found)
            if algorithm.is_final:
                break
    return best

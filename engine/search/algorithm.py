"""What every search is given, and what each declares."""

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
    """For lateness the placer goes forward. For an objective it goes backward from the `dues`."""

    criterion: str
    placer: Placer
    goal: Goal
    dues: Ints  # The due dates, with those that cannot be met moved later.
    latest_start: int = NEVER  # For the criterion first-start: one that no schedule can beat.
    report: Callable[[Cost], None] = lambda _: None  # Is told of each new best.

    @property
    def shop(self) -> Shop:
        return self.placer.shop

    @property
    def enough(self) -> float:
        """No schedule has figures that add up to less."""
        return sum(self.cost_of_start(self.latest_start).figures) if self.criterion == "first-start" else 0.0

    @property
    def earliest(self) -> Schedule:
        """For lateness: no job of any schedule starts or finishes sooner."""
        return self.placer.no_waiting

    @property
    def charged_figures(self) -> list[int]:
        """The numbers of the figures that measure time, the most important first."""
        terms = self.goal.terms
        return np.unique(terms["figure"][(terms["figure"] >= FIRST_FIGURE) & (terms["kind"] != LATE_PRODUCT)]).tolist()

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
        return self.cost(schedule).is_within(self.enough)

    def cost_of_start(self, first_start: int) -> Cost:
        """For the criterion first-start."""
        return Cost(faults=0.0, figures=(float(-first_start - self.goal.origin),), choices=0.0, ties=0.0)


@dataclass(frozen=True)
class Algorithm:
    """A search. It is used only on a shop that has no rule beyond those that it `handles`."""

    criteria: tuple[str, ...]
    handles: Rule
    search: Callable[[Aim, Schedule, Budget], Schedule]  # Leaves the time that it cannot use to those after it.
    is_final: bool = False  # Those after it could not do better.
    is_for: Rule = NO_RULE  # It is worth its time only where these rules are.

    def suits(self, rules: Rule) -> bool:
        return rules in self.handles and self.is_for in rules


def search_with(algorithms: Iterable[Algorithm], aim: Aim, rules: Rule, start: Schedule, budget: Budget) -> Schedule:
    """Gives each algorithm that suits the shop its turn, and keeps the best."""
    best = start
    patience = parameters.STOPPING.patience(aim.shop.size)
    for algorithm in algorithms:
        if aim.criterion in algorithm.criteria and algorithm.suits(rules) and not aim.is_met(best):
            with suppress(CancelledError):  # It was stopped while it waited for the compiler.
                best = aim.best(best, algorithm.search(aim, best, replace(budget.share(1.0), patience=patience)))
            if algorithm.is_final:
                break
    return best

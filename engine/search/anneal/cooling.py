"""Cooling from warm to cold on several threads.

The threads meet only between rounds, so a run that is limited by iterations repeats exactly.
"""

from itertools import count
from math import sqrt
from operator import attrgetter

from engine.base.threads import Pool
from engine.kernels.chance import generator
from engine.search import parameters
from engine.search.algorithm import CHANGEOVER, CRITERIA, LATENESS, Aim, Algorithm
from engine.search.anneal.annealer import Annealer
from engine.search.anneal.pricing import Pricing, Steadiness, pricing_of
from engine.search.anneal.repertoire import Repertoire
from engine.search.budget import Budget
from engine.search.goal.terms import FAULTS, FIRST_FIGURE, TIES
from engine.shop.retiming.state import can_be_retimed
from engine.shop.rules import EVERY_RULE
from engine.shop.schedule import Schedule

_COLD_AT = 0.95  # The share of a cooling after which no loss is accepted.
_FOR_LATEST_STARTS = 0.15  # What the latest starts get, as a share of the budget for the least changeover time.


def cool(aim: Aim, start: Schedule, budget: Budget, steadiness: Steadiness | None = None) -> Schedule:
    """Anneals for one figure after another, and returns a schedule that is never worse than `start`.

    The figures are the most important ones that are not 0 in `start`.
    """
    cost = aim.cost(start)
    costly_figures = [each for each in aim.charged_figures if cost.figure(each)]
    figures = costly_figures[: parameters.ANNEALING.warm_figures]
    shares = dict.fromkeys(figures or [FAULTS], 1.0)
    if aim.criterion == CHANGEOVER:
        shares[TIES] = _FOR_LATEST_STARTS
    total = sum(shares.values())
    left = total
    for figure, share in shares.items():
        iterations = budget.iterations
        if iterations:
            iterations = int(iterations * share / total) + 1
        start = cool_one(aim, start, figure, budget.share(share / left).limited_to(iterations), steadiness)
        left -= share
    return start


def cool_one(aim: Aim, start: Schedule, figure: int, budget: Budget, steadiness: Steadiness | None = None) -> Schedule:
    """Cools again and again from the best schedule, until the budget ends or this figure can gain no more."""
    coolings = _Coolings(aim, start, figure, budget)
    with Pool(budget.workers) as threads:
        for number in count():
            if coolings.are_over() or not len(aim.placer.movable):
                break
            coolings.run(threads, number, pricing_of(aim, figure, coolings.best, steadiness))
    return coolings.best


class _Coolings:
    """The coolings that aim at one figure, with the best schedule that they have found."""

    def __init__(self, aim: Aim, start: Schedule, figure: int, budget: Budget) -> None:
        self._aim = aim
        self._figure = figure
        self._budget = budget
        self._limits = parameters.ANNEALING
        self._enough = aim.enough if figure == FIRST_FIGURE else 0.0
        self._repertoire = Repertoire(aim.shop, budget.workers)
        self._effort = 0  # The effort that each thread has spent so far.
        self._least = aim.cost(start)
        self.best = start

    def are_over(self) -> bool:
        is_enough = not self._least.faults and self._least.figure(self._figure) <= self._enough
        return is_enough or self._used() >= 1

    def run(self, threads: Pool, number: int, pricing: Pricing) -> None:
        """Runs one cooling from the best schedule. It takes the rest of the budget unless the shop is small."""
        limits = self._limits
        workers = self._workers(pricing, number)
        longest = self._longest()
        effort = min(max(longest // limits.rounds, limits.least_effort_per_round), limits.most_effort_per_round)
        used_before = self._used()
        done = 0
        progress = 0.0
        while progress < 1 and not self.are_over():
            effort_per_job = done / (progress or 1.0) / max(workers[0].critical_jobs, 1)
            heat = self._first_heat(pricing, effort_per_job) * max(_COLD_AT - progress, 0.0)
            spell = pricing.spell._replace(effort=effort, heat=heat, enough=self._enough)
            list(threads.map(Annealer.advance, workers, [spell] * len(workers)))
            done += effort
            self._effort += effort
            self._repertoire.learn()
            cost = min(worker.cost for worker in workers)
            if cost < self._least:
                self._least = cost
                self._budget.note_gain(self._effort // limits.effort_per_iteration)
                self._aim.report(cost)
            share_of_budget = (self._used() - used_before) / (1 - used_before)
            progress = max(done / longest, share_of_budget)
        if done:
            best_worker = min(workers, key=attrgetter("cost"))
            self.best = self._aim.best(self.best, best_worker.best())

    def _first_heat(self, pricing: Pricing, effort_per_job: float) -> float:
        """The heat at the start of a cooling that has this much effort for each critical job.

        A loss is worth accepting only if the cooling has the effort to make up for the loss.
        """
        limits = self._limits
        jobs = self._aim.shop.size
        unit = pricing.spell.unit
        hottest = pricing.hottest
        if self._aim.criterion == LATENESS and self._figure >= FIRST_FIGURE and jobs > limits.tiny:
            hottest *= sqrt(self._least.figure(self._figure) / jobs / unit + limits.least_strain)
        affordable = effort_per_job / limits.deep + pricing.hottest * (limits.tiny / jobs) ** 2
        return unit * min(affordable, hottest)

    def _longest(self) -> int:
        """The most effort that one cooling takes."""
        limits = self._limits
        longest = max(limits.cooling_per_jobs_cubed * self._aim.shop.size**3, limits.least_cooling)
        if self._budget.iterations is None:
            return longest
        return min(longest, self._budget.iterations * limits.effort_per_iteration - self._effort)

    def _workers(self, pricing: Pricing, number: int) -> list[Annealer]:
        """An annealer for each thread, for the cooling with this number. Each starts from the best schedule."""
        shop = self._aim.shop
        is_placers_turn = shop.size <= self._limits.most_jobs_to_place and number % 2 == 1
        is_by_placing = is_placers_turn or bool(self._least.faults) or not can_be_retimed(shop)
        return [
            Annealer(
                self._aim.placer, self.best, pricing, menu, generator(self._budget.seed, worker, number), is_by_placing
            )
            for worker, menu in enumerate(self._repertoire.menus)
        ]

    def _used(self) -> float:
        return self._budget.used(self._effort // self._limits.effort_per_iteration)


ANNEALING = Algorithm(CRITERIA, EVERY_RULE, cool)

"""Cooling from warm to cold on several threads, which meet between rounds to go on from the best."""

from operator import attrgetter

from engine.base.threads import Pool
from engine.kernels.chance import generator
from engine.search.algorithm import LATENESS, Aim, Algorithm
from engine.search.budget import Budget
from engine.search.resequence.kernel import Climate
from engine.search.resequence.resequencer import Resequencer, Steadiness
from engine.shop.placer import NO_GAP
from engine.shop.rules import Rule
from engine.shop.schedule import Schedule, in_order_of

_EFFORT_PER_ITERATION = 100  # Jobs timed.
_ROUNDS = 24  # In a run that is limited by iterations.
_MOST_EFFORT_PER_ROUND = 400_000
_ROUNDS_APART = 8
_DEEP = 3_000  # Effort per critical job. With this much, a loss of one mean duration is worth accepting at first...
_HOTTEST = 6.0  # ...and with more, up to this many.
_WARM_FIGURES = 3  # The most urgent priorities with any lateness take turns at being annealed. The rest only gain.
_ALL_THE_TIME = 300  # Jobs. A smaller shop leaves a share of the time to the general search, which may do even better.


def cool(aim: Aim, start: Schedule, budget: Budget, steadiness: Steadiness | None = None) -> Schedule:
    start = aim.best(start, aim.placer.place(in_order_of(start), NO_GAP))
    cost = aim.cost(start)
    if cost.faults:
        return start
    figures = [each for each in aim.charged_figures if cost.figure(each)][:_WARM_FIGURES]
    budget = budget.share(min(1.0, 0.5 + 0.5 * aim.shop.size / _ALL_THE_TIME))
    workers = [Resequencer(aim, generator(budget.seed, each), steadiness) for each in range(budget.workers)]
    for turn, figure in enumerate(figures):
        iterations = budget.iterations and budget.iterations // len(figures) + 1
        start = _cool_one(aim, workers, start, figure, budget.share(1 / (len(figures) - turn)).limited_to(iterations))
    return start


def _cool_one(aim: Aim, workers: list[Resequencer], start: Schedule, figure: int, budget: Budget) -> Schedule:
    best, least, effort, rounds = start, aim.cost(start), 0, 0
    total = None if budget.iterations is None else budget.iterations * _EFFORT_PER_ITERATION
    step = min(_MOST_EFFORT_PER_ROUND, total // _ROUNDS + 1 if total else _MOST_EFFORT_PER_ROUND // 4)
    duration = aim.shop.mean_duration + 1.0
    for worker in workers:
        worker.load(start)
    with Pool(len(workers)) as threads:
        while not least.is_within(aim.enough) and (used := budget.used(effort // _EFFORT_PER_ITERATION)) < 1:
            depth = effort / (used or 1.0) / _DEEP / max(workers[0].critical_jobs, 1)
            climate = Climate(step, duration * min(depth, _HOTTEST) * max(0.95 - used, 0.0), figure, duration)
            list(threads.map(Resequencer.advance, workers, [climate] * len(workers)))
            effort, rounds, leader = effort + step, rounds + 1, min(workers, key=attrgetter("cost"))
            if leader.cost < least:
                best, least = leader.schedule(), leader.cost
                aim.report(least)
            for worker in workers if rounds % _ROUNDS_APART == 0 else ():
                worker.follow(leader)
    return best


_PLAIN = Rule.ALTERNATIVES | Rule.UNITS | Rule.LAGS | Rule.RELEASES | Rule.FROZEN
RESEQUENCING = Algorithm(
    (LATENESS,), _PLAIN | Rule.CALENDARS | Rule.MIXED_HOURS | Rule.CHANGEOVERS | Rule.UNBROKEN, cool
)

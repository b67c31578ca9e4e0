"""Threshold annealing on several threads.

The annealers run in rounds and meet only between rounds, so a run that is limited by iterations repeats exactly.
"""

from engine.base.threads import Pool
from engine.kernels.arrays import Ints, filled
from engine.kernels.chance import generator
from engine.kernels.records import records
from engine.search.algorithm import CRITERIA, Aim, Algorithm
from engine.search.anneal.kernel import AnnealState, Spell, anneal
from engine.search.anneal.moves import Mover
from engine.search.budget import Budget
from engine.search.goals import Cost
from engine.shop.rules import EVERY_RULE
from engine.shop.schedule import Schedule
from engine.shop.tables import Slot

_ROUND_SECONDS = 0.05
_ROUNDS = 60  # In a run that is limited by iterations.
_JOBS_PER_SPELL = 5_000  # Between two looks at the clock.
_DEEP = 300  # Steps per job. A search with fewer has no time to make up for losses, and accepts smaller ones.
_COOLINGS = (0.25, 0.5, 1.0)  # The shares of the budget at which the annealers are cold, and go on from the best.
_TEMPERS = (0.5, 2.0)  # Every other annealer is warmer.


class Annealer:
    def __init__(self, aim: Aim, start: Schedule, random: Ints) -> None:
        self._aim, self._placer, self._random, self.steps = aim, aim.placer.twin(), random, 0
        self.warmth = aim.shop.mean_duration + 1.0  # A loss that is worth accepting at first.
        self.load(start)

    def load(self, schedule: Schedule) -> None:
        placer, size, figures = self._placer, self._aim.shop.size, self._aim.cost(schedule).as_array()
        placer.load(schedule)
        placer.state.turns["mode"] = schedule.mode
        self._state = AnnealState(
            mover=Mover(self._random, placer.movable, marks=filled(size), lifted=filled(size)),
            saved=records(Slot, size),
            kept_turns=placer.state.turns.copy(),
            best_slots=placer.state.slots.copy(),
            present=figures.copy(),
            tried=figures.copy(),
            best=figures,
        )

    def advance(self, steps: int, heat: float) -> None:
        aim = self._aim
        anneal(self._placer.tables, self._placer.state, aim.goal, self._state, Spell(steps, heat, aim.enough))
        self.steps += steps

    @property
    def cost(self) -> Cost:
        """Of the best schedule so far."""
        return Cost.of(self._state.best)

    def best(self) -> Schedule:
        return self._placer.schedule(self._state.best_slots)


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    jobs = len(aim.placer.movable)
    if not jobs:
        return start
    annealers = [Annealer(aim, start, generator(budget.seed, each)) for each in range(budget.workers)]
    best, warm_from, cold_at = annealers[0].cost, 0.0, _COOLINGS[0]
    with Pool(len(annealers)) as threads:
        while not best.is_within(aim.enough) and (used := budget.used(annealers[0].steps)) < 1:
            if used >= cold_at:
                warm_from, cold_at = cold_at, next(each for each in _COOLINGS if each > used)
                schedule = min(annealers, key=lambda each: each.cost).best()
                for annealer in annealers:
                    annealer.load(schedule)
            depth = min(1.0, annealers[0].steps / (used or 1.0) / (_DEEP * jobs))
            heat = annealers[0].warmth * depth * (cold_at - used) / (cold_at - warm_from)
            heats = [heat * _TEMPERS[each % len(_TEMPERS)] for each in range(len(annealers))]
            list(threads.map(lambda each, heat: _run_a_round(each, heat, jobs, budget), annealers, heats))
            if (cost := min(each.cost for each in annealers)) < best:
                aim.report(best := cost)
    return min(annealers, key=lambda each: each.cost).best()


def _run_a_round(annealer: Annealer, heat: float, jobs: int, budget: Budget) -> None:
    until, batch = budget.elapsed() + _ROUND_SECONDS, max(1, _JOBS_PER_SPELL // jobs)
    limit = budget.iterations
    last = None if limit is None else min(annealer.steps + limit // _ROUNDS + 1, limit)
    while budget.used(annealer.steps) < 1 and (budget.elapsed() < until if last is None else annealer.steps < last):
        annealer.advance(batch if last is None else min(batch, last - annealer.steps), heat)


ANNEALING = Algorithm(CRITERIA, EVERY_RULE, _search)

"""A population on each thread. The populations never meet, so a run that is limited by iterations repeats exactly."""

import numpy as np

from engine.base.threads import Pool
from engine.kernels.arrays import Ints, filled
from engine.kernels.chance import generator
from engine.search.algorithm import Aim, Algorithm
from engine.search.budget import Budget
from engine.search.evolve.kernel import Brood, Direction, Population, breed
from engine.search.goal.terms import Cost, TermTally
from engine.search.parameters import TIME_SHARES
from engine.shop.placer import Placer
from engine.shop.rules import EVERY_RULE, Rule
from engine.shop.schedule import Schedule, Sequence

_JOBS_PER_ROUND = 20_000  # The children of one round have about this many jobs in all.
# These two rates tell from the budget how many children there will be.
_JOBS_PER_ITERATION = 50
_JOBS_PER_SECOND = 800_000
_GENERATIONS = 600  # A population gets so many members that the budget lasts for about this many generations.
_FEWEST_MEMBERS = 4
_MOST_MEMBERS = 200
_SPACING = 0.6  # The `spacing` of the first brood, in mean durations. It falls to 0 as the budget is spent.


class _Breeder:
    """One thread's population, with its own placers for both directions."""

    def __init__(self, aim: Aim, opposite: Placer, start: Schedule, members: int, random: Ints) -> None:
        self._aim = aim
        size = aim.shop.size
        self._right = _direction(aim.placer)
        self._opposite = _direction(opposite)
        aim.placer.load(start)
        self._population = Population(
            random=random,
            members=members,
            ends=filled(members * size),
            scores=np.zeros(members),
            tally=TermTally.of(aim.goal),
            best=np.full(aim.goal.figure_count, np.inf),
            best_slots=aim.placer.state.slots.copy(),
            urgency=opposite.work_ahead(filled(size)) + aim.shop.least_duration,
        )

    def advance(self, brood: Brood) -> None:
        breed(self._right, self._opposite, self._aim.goal, self._population, brood)

    @property
    def cost(self) -> Cost:
        return Cost.of(self._population.best)

    def best(self) -> Schedule:
        return self._aim.placer.schedule(self._population.best_slots)


def _direction(placer: Placer) -> Direction:
    working = placer.twin()
    cleared = placer.twin()
    for each in (working, cleared):
        each.clear(Sequence.free(placer.shop.size))
    return Direction(placer.tables, working.state, cleared.state, placer.movable)


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    """Breeds schedules on each thread within a share of the budget, and returns the best child."""
    shop = aim.shop
    share = min(1.0, 0.5 + 0.5 * shop.size / TIME_SHARES.evolution_takes_all)
    budget = budget.share(share)
    jobs: float  # How many jobs all the children of one thread will have.
    if budget.iterations is None:
        jobs = _JOBS_PER_SECOND * (budget.seconds or 0)
    else:
        jobs = _JOBS_PER_ITERATION * budget.iterations
    members = int(np.clip(jobs / shop.size / _GENERATIONS, _FEWEST_MEMBERS, _MOST_MEMBERS))
    opposite = Placer.forward(shop, int(start.start.min()))
    breeders = [_Breeder(aim, opposite, start, members, generator(budget.seed, each)) for each in range(budget.workers)]
    best = aim.cost(start)
    born = 0
    count = int(min(_JOBS_PER_ROUND, jobs)) // shop.size + 1
    with Pool(len(breeders)) as threads:
        while not best.is_within(aim.enough):
            used = budget.used(born * shop.size // _JOBS_PER_ITERATION)
            if used >= 1:
                break
            brood = Brood(born, count, _SPACING * shop.mean_duration * (1 - used))
            list(threads.map(_Breeder.advance, breeders, [brood] * len(breeders)))
            born += count
            cost = min(each.cost for each in breeders)
            if cost < best:
                best = cost
                aim.report(best)
                budget.note_gain(born * shop.size // _JOBS_PER_ITERATION)
    return min(breeders, key=lambda each: each.cost).best()


_JOB_BY_JOB = EVERY_RULE & ~(Rule.CONTINUOUS | Rule.PAUSES | Rule.TETHERS)
EVOLUTION = Algorithm(("first-start",), _JOB_BY_JOB, _search, is_for=Rule.RESOURCES)

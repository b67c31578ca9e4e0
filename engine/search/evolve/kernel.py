"""Breeding one schedule after another."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Floats, Ints
from engine.kernels.chance import draw
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.search.goal.terms import FAULTS, FIRST_FIGURE, Goal, TermTally, is_better, measure
from engine.shop.placer import NEAR_GAPS
from engine.shop.placing.serial import place_by_rank
from engine.shop.placing.snapshot import go_back
from engine.shop.tables import PlacerState, ShopTables, Slot

_LOTS = 1024
_WIDTH_SPREAD = 512  # The stretch that a child has from its father is a quarter of the lots, and up to so many more.
_MOST_MUTATIONS = 3


class Direction(NamedTuple):
    """A placer, with a snapshot of it that holds only the frozen jobs."""

    shop: ShopTables
    state: PlacerState
    cleared: PlacerState
    jobs: Ints


class Population(NamedTuple):
    random: Ints
    members: int
    ends: Ints  # For each member in turn, when each job ends.
    scores: Floats  # For each member, its first figure, plus its faults times the number of jobs.
    tally: TermTally  # The tally of the latest child.
    best: Floats  # The figures of the best child so far.
    best_slots: Records[Slot]
    urgency: Ints  # For each job. The first members rank the jobs by this, blurred at random.


class Brood(NamedTuple):
    born: int  # How many children the population has had before this brood.
    children: int
    spacing: float  # A child that lies closer than this to another member, as a mean over the jobs, is its rival.


@Kernel
def breed(right: Direction, opposite: Direction, goal: Goal, population: Population, brood: Brood) -> None:
    """Makes and places each child of the brood, and keeps the best schedule in the population.

    The first children fill the population. A later child replaces its rival, if it has one.
    """
    size = len(right.state.slots)
    slots = right.state.slots
    tried = population.tally.figures
    for child in range(brood.born, brood.born + brood.children):
        father = child % population.members
        if child < population.members:
            for job in range(size):
                blur = _LOTS // 4 + draw(population.random, _LOTS)
                opposite.state.turns[job].rank = -(population.urgency[job] // _LOTS) * blur
        else:
            _cross(opposite.state, population, father)
        _place(opposite)
        for job in range(size):
            right.state.turns[job].rank = -opposite.state.slots[job].end
        _place(right)
        measure(right.shop, slots, goal, population.tally)
        if is_better(goal, tried, population.best):
            for figure in range(len(tried)):
                population.best[figure] = tried[figure]
            for job in range(size):
                population.best_slots[job] = slots[job]
        score = tried[FIRST_FIGURE] + tried[FAULTS] * size
        rival = father if child < population.members else _rival(population, slots, father, score, brood.spacing)
        if rival >= 0:
            population.scores[rival] = score
            for job in range(size):
                population.ends[rival * size + job] = slots[job].end


@helper
def _place(direction: Direction) -> None:
    go_back(direction.state, direction.cleared)
    place_by_rank(direction.shop, direction.state, direction.jobs, len(direction.jobs), NEAR_GAPS)


@inline
def _cross(opposite: PlacerState, population: Population, father: int) -> None:
    """Writes a child's ranks into the turns of the opposite placer, in which the job that ends last goes first.

    The mother is the better of two random members. A few jobs then get a random change of rank.
    """
    size = len(opposite.slots)
    random = population.random
    ends = population.ends
    one = draw(random, population.members)
    other = draw(random, population.members)
    mother = one if population.scores[one] <= population.scores[other] else other
    first = NEVER
    last = -NEVER
    for job in range(size):
        first = min(first, ends[father * size + job])
        last = max(last, ends[father * size + job])
    lot = (last - first) // _LOTS + 1
    width = _LOTS // 4 + draw(random, _WIDTH_SPREAD)
    since = first + lot * (draw(random, _LOTS) - width // 2)
    until = since + lot * width
    apart = 4 * lot * _LOTS
    for job in range(size):
        end = ends[father * size + job]
        if end < since or end > until:
            end = ends[mother * size + job] + (apart if end > until else -apart)
        opposite.turns[job].rank = -end
    for _ in range(draw(random, _MOST_MUTATIONS + 1)):
        mutated = opposite.turns[draw(random, size)]
        mutated.rank += lot * (draw(random, _LOTS // 2) - _LOTS // 4)


@inline
def _rival(population: Population, slots: Records[Slot], father: int, score: float, spacing: float) -> int:
    """The member that the child in these slots replaces: a member that is close to the child, or else its father.

    Returns -1 if the father or any close member is better than the child.
    """
    size = len(slots)
    rival = father
    if score > population.scores[father]:
        return -1
    for member in range(population.members):
        distance = 0.0
        job = 0
        while job < size and distance <= spacing * size:
            distance = distance + abs(slots[job].end - population.ends[member * size + job])
            job = job + 1
        if distance <= spacing * size:
            if score > population.scores[member]:
                return -1
            rival = member
    return rival

"""The general search: lift some jobs, change a rank or a choice, place them again, and keep the result if it is good.

It places jobs with the same code as every other pass, so it obeys every rule that they do.
"""

from typing import NamedTuple

from engine.kernels.jit import Ints, helper, inline, kernel
from engine.kernels.shop.cost import Costs, Goal, measure
from engine.kernels.shop.layout import (
    BEFORE,
    BEGIN,
    IS_PENDING,
    OPTION,
    RANK,
    UNIT,
    WISHED_OPTION,
    WISHED_UNIT,
    Plan,
    Shop,
)
from engine.kernels.shop.moves import draw, mutate
from engine.kernels.shop.serial import place_by_rank
from engine.kernels.shop.timeline import is_sound, restore, stash


class Walk(NamedTuple):
    random: Ints
    jobs: Ints  # The unfrozen ones, each before its successors.
    lifted: Ints
    saved: Ints
    kept_unit: Ints
    heap: Ints
    best_at: Ints
    best_unit: Ints
    cost: Costs  # Three rows: the present plan's, the tried one's and the best one's.


@kernel(patience=8_000)
def anneal(shop: Shop, plan: Plan, goal: Goal, walk: Walk, steps: int, heat: float, enough: float) -> None:
    """Accepts a loss of up to `heat` at random. Stops once the best plan's figures, ties aside, add up to `enough`."""
    at, present, tried, best = plan.at, walk.cost[0], walk.cost[1], walk.cost[2]
    blamed = measure(shop, at, goal, present)
    for _ in range(steps):
        count = mutate(shop, plan, walk.random, walk.jobs, walk.lifted, walk.kept_unit, blamed)
        stash(at, plan.unit, walk.lifted, count, walk.saved)
        place_by_rank(shop, plan, walk.lifted, count, walk.heap)
        is_kept = False
        if _is_whole(shop, plan, walk, count):
            culprit = measure(shop, at, goal, tried)
            figure = _first_difference(tried, present)
            scale = 1.0 if figure < len(tried) - 1 else 1.0 + len(at)
            chance = draw(walk.random, 1024) / 1024
            is_kept = figure == len(tried) or tried[figure] - present[figure] <= heat * scale * chance * chance * chance
            is_kept &= tried[0] == 0 or present[0] > 0
            blamed = culprit if is_kept else blamed
        if not is_kept:
            restore(at, plan.unit, walk.lifted, count, walk.saved)
        for place in range(count):
            job = walk.lifted[place]
            plan.wish[job, RANK], plan.wish[job, WISHED_OPTION] = at[job, BEGIN], at[job, OPTION]
            if is_kept:
                walk.kept_unit[job] = plan.wish[job, WISHED_UNIT]
            plan.wish[job, WISHED_UNIT] = walk.kept_unit[job]
        if is_kept and _keep(plan, walk, tried, present, best) <= enough and best[0] == 0:
            return


@inline
def _is_whole(shop: Shop, plan: Plan, walk: Walk, count: int) -> bool:
    """Whether all lifted jobs found a place, and those that they left behind can do without them."""
    is_whole = True
    for place in range(count):
        job = walk.lifted[place]
        if plan.task[job, IS_PENDING]:
            plan.task[job, IS_PENDING], plan.at[job, UNIT], is_whole = 0, -1, False
    if shop.has_setups and is_whole:
        for place in range(count):
            is_whole &= is_sound(shop, plan.at, walk.saved[place, BEFORE])
    return is_whole


@helper
def _keep(plan: Plan, walk: Walk, tried: Costs, present: Costs, best: Costs) -> float:
    figure, total = _first_difference(tried, best), 0.0
    is_best = figure < len(best) and tried[figure] < best[figure]
    for figure in range(len(best)):
        present[figure] = tried[figure]
        best[figure] = tried[figure] if is_best else best[figure]
        total += best[figure] if figure < len(best) - 1 else 0.0
    for job in range(len(plan.at) if is_best else 0):
        walk.best_unit[job] = walk.kept_unit[job]
        for column in range(plan.at.shape[1]):
            walk.best_at[job, column] = plan.at[job, column]
    return total


@helper
def _first_difference(one: Costs, other: Costs) -> int:
    figure = 0
    while figure < len(one) and one[figure] == other[figure]:
        figure += 1
    return figure

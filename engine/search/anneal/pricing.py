"""How the figures of a goal become the three tiers by which a move is accepted, while one figure is aimed at."""

from typing import NamedTuple

import numpy as np

from engine.base.clock import MILLION, NEVER
from engine.kernels.arrays import Flags, Floats, Ints, filled
from engine.search import parameters
from engine.search.algorithm import CHANGEOVER, LATENESS, Aim
from engine.search.anneal.state import MINOR, STRICT, WARM, Spell
from engine.search.goal import builders
from engine.search.goal.terms import CHOICES, FIRST_FIGURE, GUIDE, TIES, UNSETTLED, Goal
from engine.shop.schedule import Schedule

_OUTWEIGHS = 1e15  # Within a tier, one tick of a figure outweighs years of the next figure.
_MOST_STEPS = 18  # A higher power of `_OUTWEIGHS` would not fit a float.


class Steadiness(NamedTuple):
    """What a replan charges for change. A steady job is unsettled if it follows another job than it did before."""

    is_steady: Flags
    follows: Ints  # The job that each job followed on its unit, or -1 for the first job of a unit.
    price: float  # The lateness that unsettling a job must save.
    most_unsettled: int


class Pricing(NamedTuple):
    goal: Goal  # The aim's goal, with the terms that only steer.
    tiers: Ints
    prices: Floats
    hottest: float  # The most loss that is ever worth accepting, in the spell's units.
    spell: Spell  # Each round fills in its effort and its heat.


def pricing_of(aim: Aim, figure: int, start: Schedule, steadiness: Steadiness | None) -> Pricing:
    """The tiers, the prices and the spell for a cooling that aims at this figure.

    The figures that rank before this figure may not grow. The figures that rank after it only break ties.
    """
    limits = parameters.ANNEALING
    goal = aim.goal
    hottest = limits.hottest
    tiers, prices = _by_ranking(goal, figure)
    weights = goal.terms["weight"][goal.terms["figure"] == figure]
    weight = float(weights.mean()) / MILLION if len(weights) else 1.0
    duration = aim.shop.mean_duration + 1.0
    unit = weight * duration
    spell = Spell(figure, weight, unit, hopeless=limits.hopeless * unit, patience=limits.patience)
    if steadiness:
        jobs = np.flatnonzero(steadiness.is_steady)
        goal = goal.adding(builders.other_neighbours(jobs, steadiness.follows[jobs]))
        prices[UNSETTLED] = limits.unsettling_for_a_choice if figure == CHOICES else steadiness.price * weight
        spell = spell._replace(most_unsettled=float(steadiness.most_unsettled))
    if figure == CHOICES:
        prices[TIES] = 0.0
        hottest = limits.hottest_for_choices
        spell = spell._replace(unit=1.0, hopeless=0.0, patience=NEVER)
    elif figure >= FIRST_FIGURE and aim.criterion == LATENESS:
        goal = goal.adding(builders.changeovers(aim.shop, GUIDE))  # A changeover is lost capacity.
        prices[GUIDE] = limits.changeover_price * weight
    elif figure == FIRST_FIGURE:
        if aim.criterion == CHANGEOVER:
            hottest = limits.hottest_for_changeovers
            spell = spell._replace(
                unit=_mean_changeover(aim, start), hopeless=0.0, patience=NEVER, counts_changeovers=True
            )
        if goal.takes_most:  # Only the one launch that starts first would count. So all that are nearly first steer.
            launches = aim.shop.working_launches
            nearly_first = int(aim.placer.ends(start)[launches].max() - duration)
            goal = goal.adding(builders.ends_after(launches, nearly_first, GUIDE))
            prices[FIRST_FIGURE] = 0.0
            prices[GUIDE] = 1.0
        tiers[TIES] = WARM
        prices[TIES] = limits.tie_price * spell.unit / duration / aim.shop.size
    return Pricing(goal, tiers, prices, hottest, spell)


def _by_ranking(goal: Goal, figure: int) -> tuple[Ints, Floats]:
    """Returns the tier of each figure, and the price of each. A figure with no rank is warm, and has the price 0."""
    steps_ahead = goal.ranking.tolist().index(figure) - np.arange(len(goal.ranking))
    tiers = filled(goal.figure_count, WARM)
    tiers[goal.ranking[steps_ahead > 0]] = STRICT
    tiers[goal.ranking[steps_ahead < 0]] = MINOR
    prices = np.zeros(goal.figure_count)
    prices[goal.ranking] = _OUTWEIGHS ** np.clip(steps_ahead, -_MOST_STEPS, _MOST_STEPS)
    return tiers, prices


def _mean_changeover(aim: Aim, schedule: Schedule) -> float:
    """The changeover time of a schedule, for each time that a job follows a job of another family."""
    before = aim.placer.slots_of(schedule, with_neighbours=True)["before"]
    changes = np.count_nonzero((before >= 0) & (aim.shop.family != aim.shop.family[before]))
    return aim.cost(schedule).figure(FIRST_FIGURE) / max(int(changes), 1) + 1.0

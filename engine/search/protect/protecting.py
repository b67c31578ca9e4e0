"""The schedule with the least caution that has enough products on time."""

from collections.abc import Callable
from functools import partial
from statistics import NormalDist
from typing import NamedTuple, Protocol

from engine.search.protect.chances import Chances, Execution, chances_of
from engine.search.protect.parameters import CAUTION
from engine.shop.model import Shop
from engine.shop.schedule import Schedule
from engine.shop.simulation.variation import Uncertainty, Variation


class Family(Protocol):
    """Schedules of one shop that start ever earlier as the caution grows."""

    def schedule(self, caution: float) -> Schedule: ...

    def execution(self, planned: Schedule) -> Execution: ...


class CautionTrial(NamedTuple):
    caution: float
    schedule: Schedule
    share: float  # The share of the products that are on time.


class Judge(NamedTuple):
    """Measures the chances of a schedule. `execution` says how the shop would follow the schedule."""

    shop: Shop
    uncertainty: Uncertainty
    execution: Callable[[Schedule], Execution]

    def chances(self, schedule: Schedule, *, is_trial: bool = False) -> Chances:
        variation = Variation(self.shop, schedule, self.uncertainty)
        return chances_of(self.shop, variation, self.execution(schedule), is_trial=is_trial)


def least_cautious(family: Family, judge: Judge, target: float, least_gain: float) -> CautionTrial:
    """Searches the family for the least caution with which the share `target` of the products is on time.

    Each delivery gets at least the caution that the target asks of it alone, however safe the others are. Where the
    target is out of reach, the search settles for a share that is at least `least_gain` below the share of the most
    caution.
    """
    aim = target + CAUTION.aim_above * (1 - target)
    tried = partial(_tried, family, judge)
    first_target = min(max(target, CAUTION.least_target), CAUTION.most_target)
    low = tried(NormalDist().inv_cdf(first_target))
    if low.share >= aim:
        return low
    high = tried(CAUTION.most)
    wanted = min(aim, high.share) if high.share >= target else _settled_for(high.share, target, least_gain)
    if low.share >= wanted:
        return low
    trials = CAUTION.most_trials_when_large if judge.shop.size >= CAUTION.large else CAUTION.most_trials
    for _ in range(trials):
        step = CAUTION.first_step if high.caution == CAUTION.most else 0.5
        trial = tried(low.caution * (high.caution / low.caution) ** step)
        if trial.share < wanted:
            low = trial
        else:
            high = trial
            if high.share <= wanted + CAUTION.close_enough * (1 - target):
                break
    return high


def _settled_for(most: float, target: float, least_gain: float) -> float:
    """The share on time that is enough if even the most caution gives only the share `most`, below the target.

    Far below the target, the products that can be on time at all need no more than the target asks of them. So one
    hopeless order among five does not move all the other work: for a target of 95%, 76% is then enough.
    """
    return most - max(min(target - most, (1 - target) * most), least_gain)


def _tried(family: Family, judge: Judge, caution: float) -> CautionTrial:
    schedule = family.schedule(caution)
    return CautionTrial(caution, schedule, judge.chances(schedule, is_trial=True).share)

"""Hill climbing on the order of a schedule: all jobs of a few due dates go sooner or later, and it is dispatched again.

It suits any rule, as each step is a whole pass.
"""

import numpy as np

from engine.kernels.arrays import Ints, filled
from engine.search.algorithm import LATENESS, Aim, Algorithm
from engine.search.budget import Budget
from engine.search.dispatch.dispatcher import Preference
from engine.search.dispatch.passes import Passes
from engine.shop.rules import EVERY_RULE
from engine.shop.schedule import Schedule

_HALF_THE_TIME = 300  # Jobs. A smaller shop leaves more to the general search, and a larger one less.
_MOST_CHANGED = 3  # Due dates in one step.


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    shop, random = aim.shop, np.random.default_rng(budget.seed % (1 << 64))
    owner = shop.first_due_served(aim.dues)
    lead_time = float((shop.heads(filled(shop.size)) + shop.least_duration)[shop.dues.job].mean())

    def changed(schedule: Schedule) -> Ints:
        """Late products go sooner, or any go later."""
        late = np.flatnonzero(schedule.finish[shop.dues.job] > aim.dues)
        count, offsets = random.integers(1, _MOST_CHANGED + 1), filled(len(aim.dues) + 1)
        is_sooner = len(late) and random.integers(2)
        rows = random.choice(late, count) if is_sooner else random.integers(len(aim.dues), size=count)
        offsets[rows] = random.exponential(lead_time, count) * (-1 if is_sooner else 1)
        return schedule.start + offsets[owner]

    with Passes(aim, start, budget.share(shop.size / (shop.size + _HALF_THE_TIME))) as passes:
        present, least = start, None  # Dispatch cannot rebuild every schedule, so the climb starts from what it can.
        while passes.may_go_on():
            for schedule, cost in passes.dispatch([(changed(present), Preference()) for _ in range(passes.at_once)]):
                if least is None or cost <= least:
                    present, least = schedule, cost
        return passes.best


OFFSETS = Algorithm((LATENESS,), EVERY_RULE, _search)

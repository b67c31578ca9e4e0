"""`--objective changeover` on one part: the least changeover time that makes nothing later, then the latest starts."""

from dataclasses import replace

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.search.algorithm import CHANGEOVER, Aim, search_with
from engine.search.anneal.cooling import ANNEALING
from engine.search.budget import Budget
from engine.search.goal.builders import of_objective
from engine.search.goal.terms import FIRST_FIGURE
from engine.search.parameters import SHORT_SEARCH
from engine.search.repair import quick_budget
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rows import rows_of
from engine.shop.schedule import Schedule


def changeover_aim(shop: Shop, present: Schedule, wanted_at: Ints, max_early: int) -> Aim:
    """The aim of the least changeover time, with limits that keep the present schedule's dates.

    No product gets later, and no job finishes later than both its present finish and its `wanted_at`.

    `max_early` counts from where a job would be with no regard for changeovers. The present schedule may come from an
    earlier plan that has moved the job already, so each job is first moved as late as it can go.
    """
    dues = shop.attained(present)
    until = np.maximum(wanted_at, present.finish)
    if max_early < NEVER:
        latest = Placer.backward(shop, dues, until).justify(present)
        limit = np.minimum(present.start, latest.start - max_early)
        shop = replace(shop, release=np.where(shop.is_frozen, shop.release, np.maximum(shop.release, limit)))
    return Aim(CHANGEOVER, Placer.backward(shop, dues, until), of_objective(shop, CHANGEOVER, dues), dues)


def with_less_changeover(aim: Aim, present: Schedule, budget: Budget | None, least_saving: float) -> Columns | None:
    """The rows of a schedule that saves more than the share `least_saving` of the changeover time, or None.

    A short search always runs. A second search follows if there is a `budget`, which comes from `--improve`.
    """
    best = present
    budgets = [quick_budget(aim.shop, SHORT_SEARCH.for_changeovers)]
    if budget is not None:
        budgets.append(budget)
    for each in budgets:
        best = search_with([ANNEALING], aim, aim.shop.rules, best, each)
    best = aim.best(best, aim.placer.justify(best))
    if aim.cost(best).figure(FIRST_FIGURE) >= (1 - least_saving) * aim.cost(present).figure(FIRST_FIGURE):
        return None
    aim.placer.load(best)
    return rows_of(aim.placer, aim.shop.attained(best))

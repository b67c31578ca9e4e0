"""The terms of each criterion."""

import numpy as np

from engine.base.clock import MILLION
from engine.kernels.arrays import Flags, Ints, Numbering
from engine.kernels.records import Records, records
from engine.search.goal import terms
from engine.search.goal.terms import CHOICES, FIRST_FIGURE, TIES, Goal, Term
from engine.shop.model import Dues, Shop
from engine.shop.schedule import Schedule

WHEN_LATE = ("least", "fewest")


def of_lateness(shop: Shop, no_waiting: Schedule, when_late: str) -> Goal:
    """The goal of the least lateness, for a forward placer.

    If a product is late even in the schedule `no_waiting`, its lateness counts from its finish in that schedule.

    With `when_late` "least", each priority has a figure for its weighted lateness, and ties go to the fewest late
    products. With "fewest", each priority has one more figure, which counts its late products and ranks ahead of its
    lateness. A due date of weight 0 ranks after all other due dates of its priority. The last figure is the safety time
    that is given up.
    """
    dues = shop.dues
    earliest = no_waiting.finish[dues.job]
    classes, class_of_row = lateness_classes(dues)
    per_class = 2 if when_late == "fewest" else 1
    figure = FIRST_FIGURE + per_class * (class_of_row + 1) - 1
    weight = np.where(dues.weight == 0, MILLION, dues.weight)

    def rows(are_wanted: Flags, kind: int, date: Ints, figure: Ints | int, **more: Ints) -> Records[Term]:
        limit = np.maximum(date, earliest)
        return records(Term, len(limit), job=dues.job, kind=kind, figure=figure, limit=limit, **more)[are_wanted]

    count_figure = figure - 1 if when_late == "fewest" else TIES
    product_keys = dues.product * (int(figure.max()) + 1) + count_figure
    products = Numbering(product_keys)
    may_be_on_time = ~np.isin(dues.product, dues.product[earliest > dues.at])
    has_safety_time = dues.at > np.maximum(dues.aim, earliest)
    own_figures = per_class * len(classes)
    safety_figure = FIRST_FIGURE + own_figures
    if has_safety_time.any():
        own_figures += 1
    return Goal.of(
        shop.size,
        own_figures,
        rows(dues.job >= 0, terms.LATE_END, dues.at, figure, weight=weight),
        rows(may_be_on_time, terms.LATE_PRODUCT, dues.at, count_figure, product=products(product_keys)),
        rows(has_safety_time, terms.LATE_END, dues.aim, safety_figure, weight=weight),
        _on_jobs(np.unique(shop.modes.job[shop.modes.preference > 0]), terms.LATER_CHOICE, CHOICES),
    )


def lateness_classes(dues: Dues) -> tuple[Ints, Ints]:
    """Returns the keys of the classes of due dates, the most urgent first, and the class of each due date.

    Each priority has one class for its due dates with a weight, and a later class for its due dates of weight 0.
    """
    priority = Numbering(dues.priority)(dues.priority)
    keys = 2 * priority + np.where(dues.weight == 0, 1, 0)
    return np.unique(keys, return_inverse=True)


def of_objective(shop: Shop, objective: str, dues: Ints) -> Goal:
    """The goal of an objective, for a placer that goes backward from `dues`. Ties go to the latest starts."""
    origin = -int(dues.max()) - 1
    if objective == "changeover":
        own = changeovers(shop, FIRST_FIGURE)
    elif objective == "earliness":
        own = _on_jobs(shop.dues.job, terms.LATE_BEGIN, FIRST_FIGURE, limit=-shop.dues.aim)
    else:
        launches = shop.working_launches if objective == "first-start" else shop.launches
        own = _on_jobs(launches, terms.LATE_END, FIRST_FIGURE, limit=origin)
    choices = _on_jobs(np.unique(shop.modes.job[shop.modes.preference > 0]), terms.LATER_CHOICE, CHOICES)
    ties = _on_jobs(np.arange(shop.size), terms.LATE_BEGIN, TIES, limit=origin)
    return Goal.of(shop.size, 1, own, choices, ties, takes_most=objective == "first-start", origin=origin)


def changeovers(shop: Shop, figure: int, weight: int = MILLION) -> Records[Term]:
    """A term for each job that may need a changeover."""
    modes = shop.modes
    may_need_one = modes.takes_unit & shop.floor.has_changeovers[modes.element] & (shop.family[modes.job] >= 0)
    return _on_jobs(np.unique(modes.job[may_need_one]), terms.CHANGEOVER, figure, weight=weight)


def ends_after(jobs: Ints, limit: int, figure: int) -> Records[Term]:
    """A term for each of these jobs, which measures the time by which the job ends after the limit."""
    return _on_jobs(jobs, terms.LATE_END, figure, limit=limit)


def other_neighbours(jobs: Ints, followed: Ints) -> Records[Term]:
    """A term for each of these jobs, which is 1 if the job no longer follows its `followed` job (-1 for none)."""
    return _on_jobs(jobs, terms.OTHER_NEIGHBOUR, terms.UNSETTLED, limit=followed)


def _on_jobs(jobs: Ints, kind: int, figure: int, **more: Ints | int) -> Records[Term]:
    return records(Term, len(jobs), job=jobs, kind=kind, figure=figure, **more)

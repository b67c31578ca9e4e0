"""`--improve` on one part: less lateness first, then the objective."""

from dataclasses import replace
from functools import partial

import numpy as np

from engine.backends.base import Columns
from engine.base import progress, wording
from engine.base.clock import MILLION, NEVER, Clock
from engine.search.algorithm import CHANGEOVER, Aim, search_with
from engine.search.anneal.cooling import ANNEALING
from engine.search.bound.first_start import first_start_bound
from engine.search.budget import Budget
from engine.search.dispatch.backward import BACKWARD_RULES
from engine.search.dispatch.lateness import FORWARD_RULES
from engine.search.evolve.generations import EVOLUTION
from engine.search.flow.line import FLOW, NO_WAIT_FLOW
from engine.search.goal.builders import lateness_classes, of_objective
from engine.search.goal.terms import Cost
from engine.search.repair import as_late_as_can_be, lateness_aim, on_first_choices
from engine.search.tabu.uses import LATE_START, ON_TIME
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rows import rows_of
from engine.shop.rules import Rule
from engine.shop.schedule import Schedule

ALGORITHMS = (LATE_START, FLOW, NO_WAIT_FLOW, BACKWARD_RULES, EVOLUTION, FORWARD_RULES, ON_TIME, ANNEALING)
_FOR_LATENESS = 0.95  # The share of the seconds that lateness gets, if any product is late.
_FOR_LATENESS_BEFORE_CHANGEOVERS = 0.7  # The share that lateness gets if the objective is changeover.


class Improvement:
    """The searches of `--improve` on one part. `target` is a first start that the whole plant cannot beat."""

    def __init__(self, shop: Shop, clock: Clock, objective: str, target: int, budget: Budget) -> None:
        self._shop = shop
        self._clock = clock
        self._objective = objective
        self._target = target
        self._budget = budget

    def rows(self, present: Schedule, when_late: str) -> Columns | None:
        """The rows of a schedule that is better than the present one, or None if the searches find none.

        With the objective changeover, only the lateness is searched here. A later step searches for less changeover
        time.
        """
        is_late = (self._shop.attained(present) > self._shop.dues.aim).any()
        less_late = self._less_late(present, when_late) if is_late else present
        if self._objective == CHANGEOVER:
            return None if less_late is present else as_late_as_can_be(self._shop, less_late)
        shop, start = self._shop.with_no_later_choice(less_late)
        dues = shop.attained(start)
        placer = Placer.backward(shop, dues)
        goal = of_objective(shop, self._objective, dues)
        aim = Aim(self._objective, placer, goal, dues)
        aim = replace(aim, report=partial(show_objective, self._clock, aim))
        if self._objective == "first-start":
            bound = first_start_bound(shop, int((dues - shop.dues.aim).max()))
            aim = replace(aim, latest_start=min(self._target, bound))
        justified = placer.justify(start)
        rules = shop.rules
        first_start = justified.start[shop.working_launches].min(initial=NEVER)
        if self._objective == "first-start" and shop.release.max() <= first_start:
            rules &= ~Rule.RELEASES  # No schedule that starts later can start too early.
        best = placer.justify(search_with(ALGORITHMS, aim, rules, justified, self._budget))
        is_better = less_late is not present or aim.cost(best) < aim.cost(start)
        return rows_of(placer, shop.attained(best)) if is_better else None

    def _less_late(self, present: Schedule, when_late: str) -> Schedule:
        """Searches for less lateness. Returns `present` itself if the search finds nothing better."""
        aim = lateness_aim(self._shop, present, when_late)
        aim = replace(aim, report=partial(_show_lateness, self._clock, aim))
        share = _FOR_LATENESS_BEFORE_CHANGEOVERS if self._objective == CHANGEOVER else _FOR_LATENESS
        found = search_with(ALGORITHMS, aim, self._shop.rules, aim.placer.justify(present), self._budget.share(share))
        found = on_first_choices(aim, found)
        return found if aim.cost(found).beats(aim.cost(present)) else present


def show_objective(clock: Clock, aim: Aim, cost: Cost) -> None:
    """Shows the best value of the objective so far in the progress line."""
    [figure] = cost.figures
    if aim.criterion in ("earliness", CHANGEOVER):
        _say(f"total {aim.criterion}", _span(clock, figure))
    else:
        count = 1 if aim.criterion == "first-start" else len(aim.shop.launches)
        start = -aim.goal.origin - round(figure / count)
        _say(aim.criterion.replace("-", " "), wording.moment(clock.moment(start)))


def _show_lateness(clock: Clock, aim: Aim, cost: Cost) -> None:
    """Shows the least lateness so far in the progress line, including the lateness that lead times force."""
    dues = aim.shop.dues
    unavoidable = np.maximum(aim.dues - dues.at, 0) @ (dues.weight / MILLION)
    classes, _ = lateness_classes(dues)
    figures = aim.charged_figures[: len(classes)]
    name = "total lateness" if (dues.weight == MILLION).all() else "weighted lateness"
    _say(name, _span(clock, unavoidable + sum(map(cost.figure, figures))))


def _span(clock: Clock, ticks: float) -> str:
    return wording.span(clock.span(round(ticks)), clock.settings)


def _say(name: str, value: str) -> None:
    progress.status(f"Improving. Best {name} so far: {value}. Ctrl-C keeps it.")

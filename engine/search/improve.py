"""`--improve` on one part: less lateness first, then the objective."""

from dataclasses import replace
from functools import partial

import numpy as np

from engine.backends.base import Columns
from engine.base import progress, wording
from engine.base.clock import NEVER, Clock
from engine.search.algorithm import Aim, search_with
from engine.search.anneal.annealing import ANNEALING
from engine.search.bound.first_start import first_start_bound
from engine.search.budget import Budget
from engine.search.dispatch.backward import BACKWARD_RULES
from engine.search.dispatch.lateness import FORWARD_RULES
from engine.search.dispatch.offsets import OFFSETS
from engine.search.evolve.generations import EVOLUTION
from engine.search.flow.line import FLOW
from engine.search.goals import Cost, of_objective
from engine.search.repair import lateness_aim
from engine.search.resequence.cooling import RESEQUENCING
from engine.search.tabu.uses import LATE_START, ON_TIME
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rows import rows_of
from engine.shop.rules import Rule
from engine.shop.schedule import Schedule

ALGORITHMS = (LATE_START, FLOW, BACKWARD_RULES, EVOLUTION, FORWARD_RULES, ON_TIME, RESEQUENCING, OFFSETS, ANNEALING)
_FOR_LATENESS = 0.95  # Of the seconds, while any product is late.


class Improvement:
    """`target` is a first start that the plant as a whole cannot beat."""

    def __init__(self, shop: Shop, clock: Clock, objective: str, target: int, budget: Budget) -> None:
        self._shop, self._clock, self._objective, self._target, self._budget = shop, clock, objective, target, budget

    def rows(self, present: Schedule, when_late: str) -> Columns | None:
        """The better schedule, if one is found."""
        shop = self._shop
        start = self._less_late(present, when_late) if (shop.attained(present) > shop.dues.aim).any() else present
        dues = shop.attained(start)
        placer, goal = Placer.backward(shop, dues), of_objective(shop, self._objective, dues)
        aim = Aim(self._objective, placer, goal, dues, report=lambda cost: self._show(cost, goal.origin))
        if self._objective == "first-start":
            bound = first_start_bound(shop, int((dues - shop.dues.aim).max()))
            aim = replace(aim, latest_start=min(self._target, bound))
        justified, rules = placer.justify(start), shop.rules
        if self._objective == "first-start" and shop.release.max() <= justified.start[shop.working_launches].min(
            initial=NEVER
        ):
            rules &= ~Rule.RELEASES  # No schedule that starts later can start too early.
        best = placer.justify(search_with(ALGORITHMS, aim, rules, justified, self._budget))
        is_better = start is not present or aim.cost(best) < aim.cost(present)
        return rows_of(placer, shop.attained(best)) if is_better else None

    def _less_late(self, present: Schedule, when_late: str) -> Schedule:
        aim = lateness_aim(self._shop, present, when_late)
        aim = replace(aim, report=partial(self._show_lateness, aim))
        early = aim.placer.justify(present)
        found = search_with(ALGORITHMS, aim, self._shop.rules, early, self._budget.share(_FOR_LATENESS))
        return found if aim.cost(found).beats(aim.cost(present)) else present

    def _show(self, cost: Cost, origin: int) -> None:
        [figure] = cost.figures
        if self._objective == "earliness":
            self._say("total earliness", self._span(figure))
        else:
            count = 1 if self._objective == "first-start" else len(self._shop.launches)
            start = self._clock.moment(-origin - round(figure / count))
            self._say(self._objective.replace("-", " "), wording.moment(start))

    def _show_lateness(self, aim: Aim, cost: Cost) -> None:
        unavoidable = np.maximum(aim.dues - aim.shop.dues.at, 0).sum(dtype=float)
        figures = aim.charged_figures[: len(np.unique(aim.shop.dues.priority))]
        self._say("total lateness", self._span(unavoidable + sum(map(cost.figure, figures))))

    def _span(self, ticks: float) -> str:
        return wording.span(self._clock.span(round(ticks)), self._clock.settings)

    def _say(self, name: str, value: str) -> None:
        progress.status(f"Improving. Best {name} so far: {value}. Ctrl-C keeps it.")

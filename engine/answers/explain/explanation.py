"""The chains that explain an id, as sentences and as data."""

import os
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from engine.answers.explain.choices import remarks_on
from engine.answers.explain.late import held_back
from engine.answers.explain.records import Job
from engine.answers.explain.start import Reasons
from engine.answers.explain.steps import PARTS, Step
from engine.answers.explain.text import Chain, Teller
from engine.answers.explain.timetable import Timetable
from engine.answers.outdated import EDITED, SIGNS_OF_EDITS
from engine.base.clock import Clock
from engine.store import open_tables, settings_of
from loaders import InputError
from loaders.base.names import shown, suggestion

if TYPE_CHECKING:
    from engine import Plan, Scenario


@dataclass
class Explanation:
    """Why a job or a product has its dates. `str()` gives the explanation in sentences, and `steps` as data."""

    _chains: list[Chain]
    _words: Teller
    _remarks: list[str]

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def lines(self, *, folded: bool = True) -> list[str]:
        """Returns the explanation as lines of text. With `folded`, a long chain is shortened.

        A late product's own route is left out if the chain that holds the product back has all the route's jobs.
        """
        late = {step.job for chain in self._chains if chain.kind == "late" for step in chain.steps}
        told = [
            each for each in self._chains if each.kind != "product" or any(step.job not in late for step in each.steps)
        ]
        lines = [line for chain in told for line in ("", *self._words.tell(chain, folded))][1:]
        return [*lines, "", *self._remarks] if self._remarks else lines

    @cached_property
    def steps(self) -> list[dict[str, Any]]:
        """One row for each step of each chain. The spans of a row add up to the time from `from_at` to `to_at`."""
        return [self._row(chain.kind, step) for chain in self._chains for step in chain.steps]

    def _row(self, kind: str, step: Step) -> dict[str, Any]:
        clock = self._words.clock
        name = self._words.name
        return {
            "chain": kind,
            "reason": step.reason,
            "job_id": step.job and name(step.job),
            "element_id": step.job and step.job.element.name,
            "other_job": step.other and name(step.other),
            "product_id": step.product,
            "resource_id": step.resource,
            "from_at": clock.moment(step.since),
            "to_at": clock.moment(step.until),
            **{part: clock.span(step.parts.get(part, 0)) for part in PARTS},
        }


def explain(db: "str | os.PathLike[str] | Plan | Scenario", id: str) -> Explanation:
    """Explains why the job or product `id` has its dates. An id that names one of each gets both explanations."""
    try:
        if not isinstance(db, str | os.PathLike):
            plan = db.whole_plan() if hasattr(db, "whole_plan") else db
            return explain_in(Timetable(plan.engine_sql, Clock(plan.settings)), str(id).strip())
        with open_tables(db, solved=True) as con:
            return explain_in(Timetable(con.sql, Clock(settings_of(con))), str(id).strip())
    except SIGNS_OF_EDITS:
        raise InputError(EDITED) from None


def explain_in(plan: Timetable, name: str) -> Explanation:
    """Explains the job or product `name`. A timetable keeps what it has read, so further calls cost few queries."""
    reasons = Reasons(plan)
    job = plan.named(name)
    deliveries = plan.deliveries(name)
    chains = _of_product(plan, reasons, name, deliveries) if deliveries else []
    if job:
        chains.append(Chain("job", reasons.chain(job), {}))
    if not chains:
        hint = suggestion(name, plan.near(name)) or " The tables schedule and deliveries list them."
        raise InputError(f"This plan has no job or product {shown(name)}.{hint}")
    steps = [step for chain in chains for step in (*chain.steps, *chain.causes.values())]
    words = Teller(plan, steps)
    return Explanation(chains, words, list(remarks_on(plan, name, words)))


def _of_product(plan: Timetable, reasons: Reasons, product: str, deliveries: list[tuple[Job, int]]) -> list[Chain]:
    """Returns the chains for a product: what holds the product back if it is late, and then its own route.

    If the product has several deliveries and any is late, only the delivery that is most late is explained.
    """
    job, due = max(deliveries, key=lambda each: (each[0].finish - each[1], each[0]))
    hold = held_back(plan, product, job, due) if job.finish > due else None
    route = reasons.route(product, [(job, due)] if hold else deliveries)
    causes = {step.job.row: reasons.of(step.job) for step in route if step.job and "wait" in step.parts}
    way = Chain("product", route, causes, len(deliveries))
    if hold is None:
        return [way]
    return [Chain("late", hold.steps, {}, len(deliveries), hold, plan.late_weight(product, job)), way]

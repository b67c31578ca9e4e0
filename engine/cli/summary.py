"""What `engine solve` tells a planner: the trouble first, then what to start, the totals and what to try next."""

from decimal import Decimal
from typing import TYPE_CHECKING

from engine.base.wording import count, moment, span
from engine.cli import buying, chances, verdict
from engine.cli.output import command, section
from engine.cli.stored import WeightsAndChoices, first_rows, weights_and_choices

if TYPE_CHECKING:
    from engine import Plan

_TROUBLES_SHOWN = 10
_LAUNCHES_SHOWN = 5
_OVERLOADS_SHOWN = 5


def describe(plan: "Plan", place: str, on_spark: bool = False) -> str:
    summary = plan.summary
    late = first_rows(plan, "late_products", _TROUBLES_SHOWN) if summary["late_products"] else []
    launches = first_rows(plan, "first_launches", _LAUNCHES_SHOWN)
    outcome = f"{count(summary['late_products'], 'product')} will be late." if late else "Every due date is met."
    lines = [f"Planned {count(summary['jobs'], 'job')} for {count(summary['products'], 'product')}. {outcome}"]
    if late:
        rows = [(name, moment(due), moment(finish), span(by, plan.settings)) for name, due, finish, by in late]
        header = ("product", "due", "finish", "late by")
        lines += section("Late products", [header, *rows], summary["late_products"] - len(late))
        lines += verdict.overloads(first_rows(plan, "overloads", _OVERLOADS_SHOWN), plan.settings)
    lines += buying.troubles(plan, _TROUBLES_SHOWN) if late else []
    if launches:
        starts = [(moment(start), job, element) for start, job, element in launches]
        lines += section("First launches", [("start", "job", "element"), *starts])
    given = weights_and_choices(plan)
    lines += _totals(plan, given) + verdict.on_plan(plan, has_weights=given.has_weights)
    lines += chances.on_target(plan) if plan.settings.on_time_target else chances.on_no_margin(plan)
    steps = [command("query", "from deliveries order by lateness desc, due_at limit 20", db=place)]
    if not on_spark:
        subjects = [row[0] for row in late] + [row[1] for row in launches]
        steps = [command("explain", each, db=place) for each in subjects if not each.startswith("-")][:1] + steps
        steps.append(command("report", "plan.html", db=place))
    return "\n".join(lines + section(f"The plan is in {place}. Try next:", [(step,) for step in steps]))


def _totals(plan: "Plan", given: WeightsAndChoices) -> list[str]:
    summary = plan.summary
    first, work = summary["first_start"], summary["first_work_at"]
    times = (
        ("first start", first),
        ("first work", None if work == first else work),
        ("last finish", summary["last_finish"]),
    )
    rows = [(name, moment(value)) for name, value in times if value is not None]
    if summary["late_products"]:
        rows.append(("total lateness", span(summary["total_lateness"], plan.settings)))
    if summary["late_products"] and given.has_weights:
        rows.append(("weighted lateness", span(summary["weighted_lateness"], plan.settings)))
    rows.append(("total earliness", span(summary["total_earliness"] or Decimal(0), plan.settings)))
    if summary["total_changeover"]:
        rows.append(("total changeover", verdict.working_time(summary["total_changeover"], plan.settings)))
    if given.later_choices:
        rows.append(("on a later choice", count(given.later_choices, "job")))
    return section("Totals", rows)

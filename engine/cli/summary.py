"""What `engine solve` tells a planner: the trouble first, then what to start, the totals and what to try next."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from engine.base.wording import count, rough_moment, rough_span
from engine.cli import buying, chances, news, verdict
from engine.cli.output import command, section
from engine.cli.screen import MOST_ROWS, Listing, Piece, fitted
from engine.cli.stored import WeightsAndChoices, first_rows, noun_of, weights_and_choices

if TYPE_CHECKING:
    from engine import Plan

_LAUNCHES_SHOWN = 5
_OVERLOADS_SHOWN = 5
_CHOICES = {
    "buy": ("bought, not made", "lot"),
    "route": ("on another route", "lot"),
    "part shipment": ("shipped ahead", "part"),
}


def describe(plan: "Plan", place: str, *, is_replan: bool = False, on_spark: bool = False) -> str:
    """Returns the summary of a solve. `place` is the plan's file, or the folder of results from Spark."""
    summary = plan.summary
    noun = noun_of(plan)
    late = first_rows(plan, "late_products", MOST_ROWS) if summary["late_products"] else []
    launches = first_rows(plan, "first_launches", _LAUNCHES_SHOWN)
    outcome = f"{count(summary['late_products'], noun)} will be late." if late else "Every due date is met."
    pieces: list[Piece] = [*news.what_changed(plan, noun), [""]] if is_replan else []
    pieces.append([f"Planned {count(summary['jobs'], 'job')} for {count(summary['products'], noun)}. {outcome}"])
    if late:
        pieces.append(_late(plan, noun, late))
        pieces.append(verdict.overloads(first_rows(plan, "overloads", _OVERLOADS_SHOWN), plan.settings))
        pieces += buying.troubles(plan, MOST_ROWS)
    given = weights_and_choices(plan)
    pieces += [_launches(launches), _totals(plan, given), verdict.on_plan(plan, noun, has_weights=given.has_weights)]
    pieces += chances.on_target(plan, noun) if plan.settings.on_time_target else [chances.on_no_margin(plan)]
    subjects = [row[0] for row in late] + [row[1] for row in launches]
    return fitted([*pieces, _next_steps(place, subjects, is_late=bool(late), on_spark=on_spark)])


def _late(plan: "Plan", noun: str, late: list[tuple[Any, ...]]) -> Listing:
    rows = [(name, rough_moment(due), rough_moment(end), rough_span(by, plan.settings)) for name, due, end, by in late]
    return Listing(f"Late {noun}s", (noun, "due", "finish", "late by"), rows, plan.summary["late_products"])


def _launches(launches: list[tuple[Any, ...]]) -> Piece:
    if not launches:
        return []
    rows = [(rough_moment(start), job, element) for start, job, element in launches]
    start, job, element = rows[0]
    in_brief = f"The first launch is {job} on {element}, at {start}."
    return Listing("First launches", ("start", "job", "element"), rows, in_brief=in_brief, importance=1)


def _totals(plan: "Plan", given: WeightsAndChoices) -> Listing:
    summary = plan.summary
    first = summary["first_start"]
    work = summary["first_work_at"]
    times = (
        ("first start", first),
        ("first work", None if work == first else work),
        ("last finish", summary["last_finish"]),
    )
    rows = [(name, rough_moment(value)) for name, value in times if value is not None]
    if summary["late_products"]:
        rows.append(("total lateness", rough_span(summary["total_lateness"], plan.settings)))
    if summary["late_products"] and given.has_weights:
        rows.append(("weighted lateness", rough_span(summary["weighted_lateness"], plan.settings)))
    rows.append(("total earliness", rough_span(summary["total_earliness"] or Decimal(0), plan.settings)))
    if summary["total_changeover"]:
        rows.append(("total changeover", verdict.working_time(summary["total_changeover"], plan.settings)))
    if given.later_choices:
        rows.append(("on a later choice", count(given.later_choices, "job")))
    if noun_of(plan) == "order":
        for choice, amount in first_rows(plan, "choices_made", len(_CHOICES)):
            name, noun = _CHOICES[choice]
            rows.append((name, count(amount, noun)))
    chief = [f"{name} {value}" for name, value in rows if name not in ("first start", "first work", "total earliness")]
    return Listing("Totals", None, rows, in_brief=f"Totals: {'; '.join(chief)}.", importance=2, can_be_cut=False)


def _next_steps(place: str, subjects: list[str], *, is_late: bool, on_spark: bool) -> list[str]:
    """Returns the lines that suggest commands to try next. `subjects` are ids that `explain` could be given.

    For a folder of results from Spark, only a query is suggested.
    """
    query = command("query", "from deliveries order by lateness desc, due_at limit 20", db=place)
    explain = [command("explain", each, db=place) for each in subjects if not each.startswith("-")][:1]
    report = command("report", "plan.html", db=place)
    advice = ""
    if on_spark:
        steps = [query]
    elif is_late:
        steps = [command("advise", db=place), *explain, report]
        advice = " `advise` finds the overtime and the receipts that save most lateness."
    else:
        steps = [*explain, query, report]
    return section(f"The plan is in {place}.{advice} Try next:", [(step,) for step in steps])

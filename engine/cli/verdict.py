"""What is proved of a plan: how much of its lateness is unavoidable and why, or how late it could start."""

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from engine.base.clock import Clock
from engine.base.wording import count, number, rough_moment, rough_span
from engine.cli.screen import Listing, Piece
from engine.cli.stored import first_rows
from loaders import Settings

if TYPE_CHECKING:
    from engine import Plan

_LARGE_GAP = Decimal("0.05")  # A search is advised if the start may gain more than this share of the plan's length.
_NOTABLE_CHANGEOVERS = Decimal("0.1")  # Changeovers are mentioned from this share of their elements' busy time on.
_OPTIMAL = {
    "first-start": "first start is optimal: no plan that meets every due date starts its first job later.",
    "earliness": "earliness is optimal: every {noun} finishes just when it is due.",
    "changeover": "changeover time is optimal: the plan has no changeover.",
}


def overloads(rows: list[tuple[Any, ...]], settings: Settings) -> Piece:
    if not rows:
        return []
    lines = [
        (
            name + (f" and {count(others, 'alternative')}" if others else ""),
            _period(first, last),
            working_time(short, settings),
        )
        for name, others, first, last, short, _ in rows
    ]
    title = "Overloads, which no order of work can mend"
    in_brief = f"{count(rows[0][-1], 'overload')}. The largest is on {lines[0][0]}, which lacks {lines[0][-1]}."
    return Listing(title, ("element", "when", "short by"), lines, rows[0][-1], in_brief, importance=4)


def on_plan(plan: "Plan", noun: str, *, has_weights: bool) -> list[str]:
    """Returns the lines that say how good the plan is proved to be, and how to search for a better plan."""
    advice = _on_changeovers(plan)
    if plan.summary["late_products"]:
        return _on_lateness(plan, noun, has_weights) + advice
    starts_early = bool(plan.settings.on_time_target)  # Such a plan starts early on purpose.
    on_start = [] if starts_early else _on_start(plan, noun, has_other_aims=bool(advice))
    if advice and not on_start:
        return ["", *advice]
    return on_start + advice


def _on_changeovers(plan: "Plan") -> list[str]:
    """Returns a hint if changeovers take much time and the plan did not aim for less, and otherwise no lines."""
    changeover = plan.summary["total_changeover"]
    if not changeover or plan.summary["objective"] == "changeover":
        return []
    [(work,)] = first_rows(plan, "changing_work", 1)
    share = changeover / (changeover + work)
    if share < _NOTABLE_CHANGEOVERS:
        return []
    taken = f"Changeovers take {share:.0%} of the busy time of their machines."
    return [f"{taken} Add --objective changeover to plan for less."]


def _on_lateness(plan: "Plan", noun: str, has_weights: bool) -> list[str]:
    """Returns the lines that say how much of the lateness is unavoidable and why, and how to search for less."""
    total = plan.summary["total_lateness"]
    least = plan.summary["lateness_bound"]
    lead_times = plan.summary["lead_time_lateness"]
    causes = {"lead times": lead_times, "overloads": least - lead_times}
    why = " and ".join(f"{rough_span(time, plan.settings)} for {cause}" for cause, time in causes.items() if time)
    how = _how_to_search(plan)
    # Lateness from lead times holds for each product alone, so no plan can shift it to a product of less weight.
    if least >= total and has_weights and lead_times < total:
        proved = f"The total lateness is unavoidable: {why}. Another plan may have less weighted lateness."
        return ["", proved, *_assumed(plan), f"{how} to search for one."]
    if least >= total:
        return ["", f"No plan has less total lateness. All of it is unavoidable: {why}.", *_assumed(plan)]
    percent = int(100 * least / total)
    proved = f"At least {percent}% of the lateness is" if percent else "Under 1% of the lateness is proved to be"
    proved += f" unavoidable: {why}."
    lines = ["", proved, *_assumed(plan)] if least else ["", "None of the lateness is proved to be unavoidable."]
    if plan.summary["when_late"] == "fewest":
        return [*lines, f"{how} to search for fewer late {noun}s."]
    fewest = f", or --when-late fewest to let a few {noun}s slip far" if plan.summary["late_products"] > 1 else ""
    measure = "weighted lateness" if has_weights else "lateness"
    return [*lines, f"{how} to search for less {measure}{fewest}."]


def _on_start(plan: "Plan", noun: str, has_other_aims: bool) -> list[str]:
    """Returns the lines that say how far a plan with no lateness can be from the best plan."""
    summary = plan.summary
    clock = Clock(plan.settings)
    objective = summary["objective"] or "first-start"
    assumed = _assumed(plan)
    if first_rows(plan, "safety_margins", 1):
        assumed.append("The dates for safety time and for stock count as due dates here.")
    if summary["optimal"]:
        return ["", f"{'Only the' if has_other_aims else 'The'} {_OPTIMAL[objective].format(noun=noun)}", *assumed]
    if objective == "changeover":
        return ["", f"The changeover time is not proved to be the least. {_how_to_search(plan)} to search for less."]
    if summary["first_work_at"] is None:
        return []
    first = clock.ticks(summary["first_work_at"])
    bound = clock.ticks(summary["first_start_bound"])
    last = clock.ticks(summary["last_finish"])
    if bound <= first:
        return ["", "No plan that meets the same dates can start later.", *assumed]
    gap = rough_span(Decimal(bound - first) / clock.unit, plan.settings)
    when = f"at most {gap} later, at {rough_moment(summary['first_start_bound'])}"
    lines = [
        "",
        f"Work starts at {rough_moment(summary['first_work_at'])}. In the best plan it starts {when}.",
        *assumed,
    ]
    if bound - first > _LARGE_GAP * (last - first) and objective == "first-start":
        lines.append(f"{_how_to_search(plan)} to search for a later start.")
    return lines


def _how_to_search(plan: "Plan") -> str:
    """Returns the start of a sentence that tells the user to add --improve, or to give it more time.

    A stored objective shows that --improve was given. The exception is the objective changeover, which is stored with
    or without --improve.
    """
    objective = plan.summary["objective"]
    if objective == "changeover":
        return "Add --improve 10, or give it more time,"
    return "Give --improve more time" if objective else "Add --improve 10"


def _assumed(plan: "Plan") -> list[str]:
    assumed = plan.summary["bounds_assume"]
    return [f"This assumes {assumed}."] if assumed else []


def _period(first: Decimal | datetime, last: Decimal | datetime) -> str:
    if not isinstance(first, datetime) or not isinstance(last, datetime):
        return f"{rough_moment(first)} to {rough_moment(last)}"
    since = first.isocalendar()
    until = last.isocalendar()
    named = (
        f"week {since.week}"
        if (since.year, since.week) == (until.year, until.week)
        else f"weeks {since.week} to {until.week}"
    )
    return f"{first:%Y-%m-%d} to {last:%Y-%m-%d} ({named})"


def working_time(value: Decimal, settings: Settings) -> str:
    """Returns a working time as text. From one hour on it is in hours, as a day could mean a shift or 24 hours."""
    hours = value * settings.unit_seconds / 3600
    return f"{number(round(hours, 1))} h" if settings.dated and hours >= 1 else rough_span(value, settings)

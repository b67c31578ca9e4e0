"""How the summary of a solve with `--from` opens: what has changed since the previous plan."""

from collections import Counter
from decimal import Decimal
from typing import TYPE_CHECKING

from engine.base import wording
from engine.base.wording import count, rough_moment, rough_span
from engine.cli.screen import MOST_ROWS, Listing, Piece
from engine.cli.stored import first_rows

if TYPE_CHECKING:
    from engine import Plan

_NEXT_DAYS = 7
_CLEARLY_LESS = Decimal("0.9")  # A fresh plan is mentioned if it has less than this share of the lateness.
_OF_PRODUCTS = ("newly late", "more late", "less late", "recovered", "new", "gone")


def what_changed(plan: "Plan", noun: str) -> list[Piece]:
    products, jobs = (
        Counter(dict(plan.sql(f"select change, count(*) from {table} group by change").fetchall()))
        for table in ("product_changes", "job_changes")
    )
    said = [f"{count(products[each], noun)} {each}" for each in _OF_PRODUCTS if products[each]]
    moves = [f"{count(jobs['kept'], 'job')} kept", f"{jobs['moved']:,} moved" if jobs["moved"] else "none moved"]
    moves += [f"{jobs[each]:,} {each}" for each in ("begun", "new") if jobs[each]]
    return [
        [f"Since the previous plan: {', '.join(said) or 'no change in what is late'}; {', '.join(moves)}."],
        _products(plan, noun),
        _moves(plan, "Jobs within the freeze that had to move", in_freeze=True),
        _moves(plan, f"Jobs moved in the next {_NEXT_DAYS} days", in_freeze=False),
        _fresh(plan),
    ]


def _products(plan: "Plan", noun: str) -> Piece:
    """Returns the list of the products whose lateness has changed.

    A product with several deliveries is named together with the job of the delivery that has changed.
    """
    found = first_rows(plan, "changed_products", MOST_ROWS)
    rows = [
        (
            name if job is None else f"{name} ({job})",
            change,
            wording.change(None if was is None else rough_moment(was), rough_moment(finish)),
            wording.lateness_change(before, after, plan.settings, rough_span),
        )
        for name, job, change, was, finish, before, after, _ in found
    ]
    return Listing("Lateness that changed", (noun, "change", "finish", "late by"), rows, found[0][-1]) if rows else []


def _moves(plan: "Plan", title: str, in_freeze: bool) -> Piece:
    """Returns a list of the jobs that have moved.

    With `in_freeze`, these are the jobs within the freeze. Otherwise they are the other jobs of the next days.
    """
    found = first_rows(plan, "moved_jobs", MOST_ROWS, in_freeze=in_freeze, days=_NEXT_DAYS)
    rows = [
        (
            job,
            wording.change(was_on, element),
            wording.change(rough_moment(was), rough_moment(start)),
            wording.shift(by, plan.settings, rough_span),
        )
        for job, was_on, element, was, start, by, _ in found
    ]
    if not rows:
        return []
    total = found[0][-1]
    header = ("job", "element", "start", "moved")
    in_brief = f"{title}: {total:,}. The table job_changes lists them."
    return Listing(title, header, rows, total, in_brief, importance=7 if in_freeze else 0)


def _fresh(plan: "Plan") -> list[str]:
    """Returns a hint if a fresh plan would have clearly less lateness, and otherwise no lines."""
    fresh = plan.summary.get("fresh_lateness")
    own = plan.summary["total_lateness"]
    if fresh is None or fresh >= own * _CLEARLY_LESS:
        return []
    totals = (
        f"{rough_span(fresh, plan.settings)} of lateness in all, where this one has {rough_span(own, plan.settings)}"
    )
    return ["", f"A fresh plan would have {totals}. To trade steadiness for that, solve without --from."]

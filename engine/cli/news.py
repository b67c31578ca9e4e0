"""How the summary of a solve with `--from` opens: what has changed since the previous plan."""

from collections import Counter
from decimal import Decimal
from typing import TYPE_CHECKING

from engine.base import wording
from engine.base.wording import count, moment, span
from engine.cli.output import section
from engine.cli.stored import first_rows

if TYPE_CHECKING:
    from engine import Plan

_SHOWN = 10
_NEXT_DAYS = 7
_CLEARLY_LESS = Decimal("0.9")  # of this plan's lateness
_OF_PRODUCTS = ("newly late", "more late", "less late", "recovered", "new", "gone")


def what_changed(plan: "Plan") -> str:
    products, jobs = (
        Counter(dict(plan.sql(f"select change, count(*) from {table} group by change").fetchall()))
        for table in ("product_changes", "job_changes")
    )
    said = [f"{count(products[each], 'product')} {each}" for each in _OF_PRODUCTS if products[each]]
    moves = [f"{count(jobs['kept'], 'job')} kept", f"{jobs['moved']:,} moved" if jobs["moved"] else "none moved"]
    moves += [f"{jobs[each]:,} {each}" for each in ("begun", "new") if jobs[each]]
    head = f"Since the previous plan: {', '.join(said) or 'no change in what is late'}; {', '.join(moves)}."
    lines = [head, *_products(plan)]
    lines += _moves(plan, "Jobs within the freeze that had to move", in_freeze=True)
    lines += _moves(plan, f"Jobs moved in the next {_NEXT_DAYS} days", in_freeze=False)
    return "\n".join(lines + _fresh(plan))


def _products(plan: "Plan") -> list[str]:
    found = first_rows(plan, "changed_products", _SHOWN)
    rows = [
        (
            name,
            change,
            wording.change(None if was is None else moment(was), moment(finish)),
            wording.lateness_change(before, after, plan.settings),
        )
        for name, change, was, finish, before, after, _ in found
    ]
    header = ("product", "change", "finish", "late by")
    return section("Lateness that changed", [header, *rows], found[0][-1] - len(rows)) if rows else []


def _moves(plan: "Plan", title: str, in_freeze: bool) -> list[str]:
    found = first_rows(plan, "moved_jobs", _SHOWN, in_freeze=in_freeze, days=_NEXT_DAYS)
    rows = [
        (
            job,
            wording.change(was_on, element),
            wording.change(moment(was), moment(start)),
            wording.shift(by, plan.settings),
        )
        for job, was_on, element, was, start, by, _ in found
    ]
    return section(title, [("job", "element", "start", "moved"), *rows], found[0][-1] - len(rows)) if rows else []


def _fresh(plan: "Plan") -> list[str]:
    fresh, own = plan.summary.get("fresh_lateness"), plan.summary["total_lateness"]
    if fresh is None or fresh >= own * _CLEARLY_LESS:
        return []
    totals = f"{span(fresh, plan.settings)} of lateness in all, where this one has {span(own, plan.settings)}"
    return ["", f"A fresh plan would have {totals}. To trade steadiness for that, solve without --from."]

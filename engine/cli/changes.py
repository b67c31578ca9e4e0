"""What `engine diff` tells a planner."""

from decimal import Decimal

from engine.answers.diff import CHANGES, Difference, Row
from engine.base import wording
from engine.base.wording import count, moment, number, span
from engine.cli.output import section
from loaders import Settings

_HEADERS = {
    "products": ("product", "due", "finish", "moved", "late by"),
    "jobs": ("job", "element", "start", "finish", "moved"),
}
_WHAT_MOVED_COUNTS = (
    "Here a job has moved if its start, finish, element or unit differs, even if it has begun.",
    "`engine solve --from` counts begun jobs apart, and goes by start and element alone.",
)


def describe(found: Difference) -> str:
    if not any(found.counts.values()):
        return "The plans are the same: no product or job differs."
    heads = []
    lines = []
    for subject, rows, cells in (("products", found.products, _product), ("jobs", found.jobs, _job)):
        for change in CHANGES[subject]:
            amount = found.counts[f"{subject}_{change}"]
            if not amount:
                continue
            heads.append(f"{count(amount, subject.removesuffix('s'))} {change}")
            shown = [cells(row, found.settings) for row in rows if row["change"] == change]
            if shown:
                lines += section(f"{subject.title()} {change}", _filled(subject, shown), amount - len(shown))
    if found.counts["jobs_moved"]:
        lines += ["", *_WHAT_MOVED_COUNTS]
    return "\n".join([f"{', '.join(heads)}.", *_totals(found), *lines])


def _totals(found: Difference) -> list[str]:
    rows = [("", "old", "new")]
    for name in found.totals["old"]:
        old, new = (_total(name, found.totals[side][name], found.settings) for side in ("old", "new"))
        rows.append((name.replace("_", " "), old, new))
    return section("Totals", rows)


def _total(name: str, value: Decimal | None, settings: Settings) -> str:
    if value is None:
        return ""
    if name.startswith("total"):
        return span(value, settings)
    return number(value) if isinstance(value, int) else moment(value)


def _product(row: Row, settings: Settings) -> tuple[str, ...]:
    return (
        row["product_id"],
        _times(row, "due_at"),
        _times(row, "finish_at"),
        wording.shift(row["moved_by"], settings),
        wording.lateness_change(row["old_lateness"], row["new_lateness"], settings),
    )


def _job(row: Row, settings: Settings) -> tuple[str, ...]:
    places = _both(row, "element_id")
    if row["change"] == "moved" and row["old_unit"] != row["new_unit"]:
        places = [f"{place} unit {unit}" for place, unit in zip(places, _both(row, "unit"), strict=True)]
    finish = "" if row["moved_by"] else _times(row, "finish_at")  # If the start has moved, the finish adds little.
    return (
        row["job_id"],
        wording.change(*places),
        _times(row, "start_at"),
        finish,
        wording.shift(row["moved_by"], settings),
    )


def _both(row: Row, name: str) -> list:
    """Returns the old and the new value of the column `name`."""
    return [row[f"old_{name}"], row[f"new_{name}"]]


def _times(row: Row, name: str) -> str:
    """Returns the old and the new time of the column `name` as one text, or only one time if they are equal."""
    return wording.change(*[each if each is None else moment(each) for each in _both(row, name)])


def _filled(subject: str, rows: list[tuple[str, ...]]) -> list[list[str]]:
    """Returns the header and the rows, without the columns that are empty in every row."""
    kept = [index for index, column in enumerate(zip(*rows, strict=True)) if any(column)]
    return [[row[index] for index in kept] for row in (_HEADERS[subject], *rows)]

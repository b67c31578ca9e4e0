"""What the data itself settles: dates or numbers, the order of day and month, and the decimal mark."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from loaders.base.names import shown
from loaders.base.sql_text import query
from loaders.cells.spelling import DAY_NUMBERS, Spellings
from loaders.model.cell_types import as_text, is_date
from loaders.model.settings import Settings
from loaders.model.source import MIXED_STYLES, Field, Source, Workspace
from loaders.schema import Type

_MARKS = {".", ","}
_ORDERS = {"dmy", "mdy"}


def is_dated(space: Workspace, source: Source, due: Field, others_are_dated: Callable[[], bool]) -> bool:
    """Returns whether most of the first due dates are dates. The other due dates are then faults, each with its row.

    A spreadsheet's day numbers count as dates if something else in the plant is dated. `others_are_dated` finds that
    out.
    """
    if is_date(due.sql_type) or due.sql_type == "DECIMAL(18,6)":
        return is_date(due.sql_type)
    if source.rows:
        place = source.fields.index(due)
        for form, are_dates in ((r"\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?", True), (r"\d{1,4}", False)):
            if all(place < len(row) and re.fullmatch(form, row[place], re.ASCII) for row in source.rows):
                return are_dates
    dates, compact, day_numbers, total = forms(space, source, due)
    if day_numbers and 2 * (dates + day_numbers) >= total and (dates or others_are_dated()):
        return True
    if compact and not dates:
        if compact < total:
            return False
        space.warn(
            "compact-dates",
            f"{source.origin.name}: due dates of eight digits are read as year, month and day. "
            "If they are numbers, write them with a decimal: 20270403.0.",
        )
    return total > 0 and 2 * (dates + compact) >= total


def forms(space: Workspace, source: Source, cell: Field) -> tuple[int, int, int, int]:
    """Counts how the first values of a column are written, and returns four counts.

    The counts are of dates, of dates in eight digits (20270403), of a spreadsheet's day numbers, and of all values that
    have a digit.
    """
    parts = {"text": as_text(cell, Type.MOMENT), "first_day_number": DAY_NUMBERS[0], "last_day_number": DAY_NUMBERS[1]}
    [counts] = space.read(source, lambda relation: query("due_forms", relation=relation, **parts))
    return counts


def settle(columns: list[Spellings], settings: Settings) -> tuple[Settings, str]:
    """Settles the date order and the decimal mark from the hints of all columns.

    A column that needs the order or the mark is read again. Returns the settings with what was settled, and words for a
    message that say what gave the date order.
    """
    evidence = "the date_order setting"
    if settings.date_order is None:
        votes: Counter[str] = Counter()
        strict = [column for column in columns if not column.tolerant and _ORDERS & column.hints.keys()]
        for column in strict or columns:
            votes.update({hint: count for hint, (count, _) in column.hints.items() if hint in _ORDERS})
        if votes:
            order = votes.most_common(1)[0][0]
            witness = next(column for column in strict or columns if order in column.hints)
            _, example = witness.hints[order]
            evidence = f"{shown(example)} in {witness.source.origin.name}"
            settings = replace(settings, date_order=order)
            for column in columns:
                if "date_order" in column.faults or (_ORDERS - {order}) & column.hints.keys():
                    column.read(settings, point_is_usual=False)
    for column in columns:
        if "decimal_mark" in column.faults:
            source = column.source
            witnesses = [each for each in columns if column.tolerant or not each.tolerant]
            marks = _marks([each for each in witnesses if each.source is source])
            if not marks:
                marks = _marks([each for each in witnesses if each.source.style == source.style])
            mark = next(iter(marks)) if len(marks) == 1 and source.style != MIXED_STYLES else None
            column.read(replace(settings, decimal_mark=mark), point_is_usual=source.style == "," and not marks)
    if settings.decimal_mark is None:
        marks = _marks([each for each in columns if each.source.style == "," and not each.tolerant])
        if len(marks) == 1:  # Further slices of these tables are read with this mark.
            settings = replace(settings, decimal_mark=marks.pop())
    return settings, evidence


def _marks(columns: list[Spellings]) -> set[str]:
    """Returns the decimal marks that the cells of these columns hint at."""
    return {hint for column in columns for hint in column.hints} & _MARKS

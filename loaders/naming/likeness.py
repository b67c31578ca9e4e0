"""How well one header fits one of our columns, by the usual names."""

import re
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from loaders import systems
from loaders.base import units
from loaders.base.names import key, keys
from loaders.schema import Column, Type
from loaders.systems.declaration import System

_ID_ENDINGS = (
    *("internalreference", "externalid", "databaseid", "defaultcode", "reference", "number", "nummer", "code"),
    *("num", "ref", "key", "no", "nr", "id"),
)
_BRACKETS = r"\([^()]*\)|\[[^\[\]]*\]"


class Grade(IntEnum):
    """How surely a name means a column. A smaller grade is surer."""

    OURS = 1  # Our own name, perhaps with an ending or a unit.
    SURE = 2
    LOOSE = 3
    POSITION = 4  # A name such as `Item`, which is the number of a line if the file also has a Material.
    LABEL = 5  # A name such as `Part Name`, which serves as the id if no other header gives a number.
    DOUBTFUL = 6


class Fit(NamedTuple):
    """How well a header fits a column. The smaller tuple is the better fit."""

    of_head: bool  # This is False for `Order Lines/Quantity`, which goes before the `Quantity` of the whole document.
    grade: Grade
    has_aside: bool  # The header fits only without its words in brackets, as `Qty (Base)` does.
    is_bare: bool  # The header lacks an ending. `Part` is bare, and `Part No` is plainer.


@lru_cache(maxsize=4096)
def fit(table: str, column: Column, header: str) -> Fit | None:
    """Returns how well the header fits a column of the table, or None if the header does not fit at all."""
    line = line_part(table, header)
    found = _fit(column, header if line is None else line)
    if found is None:
        return None
    if line is not None and column.name in ("parent_id", "order_id"):  # A line's own ID is not the ID of its head.
        return found if column.name == "order_id" and found.grade <= Grade.SURE else None
    return found._replace(of_head=line is None or found.grade is Grade.DOUBTFUL)


def line_part(table: str, header: str) -> str | None:
    """Returns the field's own name, if the header names a field of a document's lines as any system does.

    For example, `Order Lines/Quantity` gives `Quantity`. Any other header gives None.
    """
    for system in systems.SYSTEMS.values():
        if field := line_field(system, table, header):
            return field
    return None


def line_field(system: System, table: str, header: str) -> str | None:
    """Returns the field's own name, if the header names a field of a document's lines as this system does.

    For example, ERPNext's `Qty (Items)` gives `Qty`. Any other header gives None.
    """
    found = re.fullmatch(system.line_header, header) if system.line_header else None
    return found["field"] if found and key(found["group"]) in keys(systems.line_groups(table)) else None


def is_percent(header: str) -> bool:
    """Returns whether the header has a %, as `% Delivered` has. Such a column holds a share, never a quantity."""
    return "%" in header


def unit_of(column: Column, header: str) -> units.HeaderUnit | None:
    """Returns the unit that a header gives to a duration or a share, or None. A lone letter, such as d, is a name."""
    if len(header.strip()) == 1 and header.strip().isalpha():
        return None
    without_group = re.sub(r"^\w[\w ]*(?:_ids|[Ll]ines|perations)/|\(Operations\)$", "", header)
    unit = units.measure(without_group).unit
    if column.type is Type.SHARE:
        return unit if unit is units.PERCENT else None
    if unit is not None and unit is not units.PERCENT:
        return unit
    implied = (name for name, headers in systems.implied_units() if key(header.split("/")[-1]) in keys(headers))
    return units.measure(next(implied, "")).unit


def _fit(column: Column, header: str) -> Fit | None:
    """Returns how well the header fits the column, or None. If need be, the words in brackets are left out."""
    measure = units.measure(header) if column.type is Type.SHARE else None
    if column.type is Type.SPAN:
        found = _span_fit(column, units.measure(header))
    elif measure and measure.unit is units.PERCENT:
        found = _named(column, key(measure.subject))
    elif is_percent(header) and not column.required:
        return None
    else:
        found = _named(column, key(header.replace("#", " no")))
    if found:
        return found
    bare = re.sub(_BRACKETS, " ", header)
    if bare == header:
        return None
    found = _fit(column, bare)
    if found is None:
        return None
    # Words in brackets after a duration may be a unit that we do not know, so such a header is doubtful.
    least = {Type.SPAN: Grade.DOUBTFUL, Type.ID: Grade.LABEL}.get(column.type, found.grade)
    return found._replace(has_aside=True, grade=max(least, found.grade))


def _span_fit(column: Column, measure: units.Measure) -> Fit | None:
    """Returns how well a header, divided into its subject and its unit, fits a column of durations, or None."""
    if measure.unit is units.PERCENT or (measure.per_piece and column.name != "run_time"):
        return None
    subject = key(measure.subject) or ("time" if measure.unit else "")
    if measure.per_piece and (subject in ("time", "duration") or (measure.unit and measure.unit.is_rate)):
        return Fit(of_head=True, grade=Grade.LOOSE, has_aside=False, is_bare=True)
    found = _named(column, subject)
    if found is None and measure.unit:
        found = _named(column, f"{subject}time")
    if found and re.search("[$€£¥]", measure.subject):
        return None
    return found


def _named(column: Column, name: str) -> Fit | None:
    """Returns how well the key `name` fits the column, or None. The name of an id may have endings such as `no`."""
    grades = _grades(column)
    is_id = column.type in (Type.ID, Type.STEP)
    if name in grades:
        is_bare = is_id and not name.endswith(_ID_ENDINGS)
        return Fit(of_head=True, grade=grades[name], has_aside=False, is_bare=is_bare)
    stem = name.removesuffix("name").removesuffix("display")
    while stem not in grades and stem.endswith(_ID_ENDINGS):
        ending = next(filter(stem.endswith, _ID_ENDINGS))
        stem = stem.removesuffix(ending)
    if not is_id or stem not in grades or stem in (*_ID_ENDINGS, "name"):
        return None
    grade = max(grades[stem], Grade.LABEL) if name.endswith("name") else grades[stem]
    return Fit(of_head=True, grade=grade, has_aside=False, is_bare=False)


@cache
def _grades(column: Column) -> dict[str, Grade]:
    """Returns the grade of each name that may stand for the column, by the name's key."""
    grades = {key(column.name.removesuffix("_id")): Grade.OURS}
    for names in (column.headers, *systems.codes(column.name)):
        for grade, listed in ((Grade.DOUBTFUL, names.doubtful), (Grade.LOOSE, names.loose), (Grade.SURE, names.sure)):
            grades |= dict.fromkeys(keys(listed), grade)
    grades |= {name: Grade.POSITION for name in ("item", "itemno", "itemnumber") if grades.get(name) is Grade.LOOSE}
    return grades | {key(column.name): Grade.OURS}

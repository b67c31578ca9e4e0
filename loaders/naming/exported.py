"""The cells of a recognised export, rewritten in the units and words that we read."""

from dataclasses import replace

from loaders.base import units
from loaders.base.sql_text import expression, literal
from loaders.model.cell_types import is_number, is_yes, tidy_text, unambiguous_text
from loaders.model.source import Field
from loaders.naming.recognition import Recognised
from loaders.systems.declaration import Meaning


def as_the_system_means(known: dict[str, Field], fields: list[Field], recognised: Recognised) -> dict[str, Field]:
    """Returns the fields of `known`, rewritten in the units and words that we read.

    `known` and the result give the file's fields by our column names. `fields` has all the fields, in the file's order.
    A time that the system marks as being for the whole lot becomes a setup time.
    """
    meant = dict(known)
    for meaning in recognised.export.meanings:
        cell = known.get(meaning.column)
        if cell and recognised.has_label(cell.header.strip(), meaning.label):
            meant[meaning.column] = _rewritten(cell, meaning)
    place = recognised.place(recognised.export.is_for_lot)
    if place is not None and "setup_time" not in meant:
        time = meant["run_time"]
        is_for_lot = is_yes(fields[place])
        text = unambiguous_text(time)
        meant["run_time"] = _computed(time, f"case when {is_for_lot} then '0' else {text} end")
        meant["setup_time"] = _computed(time, f"case when {is_for_lot} then {text} end")
    return meant


def _rewritten(cell: Field, meaning: Meaning) -> Field:
    """Returns the field with the unit, the spelling and the words of `meaning` applied.

    A unit that the user has given, in the settings, the header or a column of units, goes before the system's unit.
    """
    if meaning.unit and not (cell.unit or cell.units_in):
        cell = replace(cell, unit=units.measure(meaning.unit).unit)
    if meaning.spelling:
        text = unambiguous_text(cell) if is_number(cell.sql_type) else tidy_text(cell)
        cell = _computed(cell, expression(f"systems/{meaning.spelling}", cell=text))
    if meaning.words:
        cases = " ".join(f"when {literal(word)} then {literal(ours)}" for word, ours in meaning.words.items())
        cell = _computed(cell, f"case lower({tidy_text(cell)}) {cases} else {unambiguous_text(cell)} end")
    return cell


def _computed(cell: Field, text: str) -> Field:
    """Returns a copy of the field that takes its text from the SQL `text`, and remembers the original field."""
    return replace(cell, sql=f"({text})", sql_type="VARCHAR", is_printable=False, as_given=cell.as_given or cell)

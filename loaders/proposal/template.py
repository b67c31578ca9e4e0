"""The plant.toml that `engine init` writes."""

import json
from collections.abc import Collection
from typing import Any

from loaders.base.names import key
from loaders.proposal.harmless import is_harmless
from loaders.proposal.preview import ColumnPreview, Preview, TablePreview

_HEAD = """\
# The settings of this plant. A line that starts with # has no effect: remove the # to use it.
# Lines that are marked as guesses are worth a look.
"""
_SETTINGS = (  # The name, an example value and a note, for each setting that is offered in a comment.
    ("spread", '"10%"', "each duration may be off by this share, either way"),
    ("downtime", '"2%"', "the share of open time that is lost to breakdowns; otherwise none"),
    ("time_unit", '"minutes"', "of durations that have no unit: seconds, minutes, hours or days"),
    ("now", '"2027-01-04 07:00"', "nothing new starts before this; or give --now to each solve"),
    ("due_time", '"16:00"', "the time of a due date that has none; otherwise 00:00"),
    ("timezone", '"Europe/Berlin"', "for plans across a change of the clocks"),
    ("date_order", '"dmy"', 'or "mdy", if no date shows what 03/04/2027 is'),
    ("decimal_mark", '","', 'or ".", if no number shows what 1,250 is'),
    ("ignore_warnings", '["unused-file"]', "warnings that you have read, by the name at their end"),
)
TemplatePlace = tuple[str, str]  # A table and one of its columns.


def needed_settings(preview: Preview) -> dict[str, Any]:
    """Returns the settings `tables`, `columns` and `queries` with which the plant loads as it was previewed.

    They hold the plant's own sections, with the preview's guesses added.
    """
    columns = {each.table.name: preview.settings.headers(each.table.name) for each in preview.tables}
    for table in preview.tables:
        columns[table.table.name] |= {str(each.name): each.header for each in table.columns if each.basis == "guess"}
    files = dict(preview.settings.tables)
    files |= {each.table.name: each.entry.address for each in preview.tables if each.basis == "guess"}
    queries = {each.table: {"sql": each.sql, "source": each.source} for each in preview.settings.queries}
    queries |= {each.table.name: {"sql": each.query.sql} for each in preview.tables if each.query}
    files = {table: address for table, address in files.items() if table not in queries}
    return {"tables": files, "columns": columns, "queries": queries}


def text(preview: Preview, unsure: Collection[TemplatePlace]) -> str:
    """Returns the text of the proposed plant.toml. `unsure` has the columns with values that cannot be read."""
    given = set(map(key, preview.given))
    lines = [_HEAD]
    if key("on_time_target") not in given:
        lines.append(_line("on_time_target", '"95%"', "work starts early enough for so many to ship on time"))
    lines += [_line(name, value, note, is_active=False) for name, value, note in _SETTINGS if key(name) not in given]
    if preview.system and "system" not in given:
        lines.append(_line("system", _quoted(preview.system), "where the files come from", preview.is_system_safe))
    unused = [
        column
        for table in preview.tables
        for column in table.columns
        if not column.reading and not column.might_be and is_harmless(column.header)
    ]
    if unused and key("own_columns") not in given:
        names = "".join(f"    {_quoted(header)},\n" for header in dict.fromkeys(each.header for each in unused))
        lines += ["", f"# Columns that cannot change a plan, and need no warning.\nown_columns = [\n{names}]"]
    return "\n".join([*lines, *sections(preview, unsure)]) + "\n"


def sections(preview: Preview, unsure: Collection[TemplatePlace]) -> list[str]:
    """Returns the lines of [tables], [queries.X], [columns.X] and [units.X] that the plant does not have yet.

    `unsure` has the columns with values that cannot be read.
    """
    files = [
        _line(each.table.name, _quoted(each.entry.address), "a guess" if each.basis == "guess" else "")
        for each in preview.tables
        if each.basis != "given" and not each.query
    ]
    lines = _section("tables", files)
    for table in preview.tables:
        name = table.table.name
        headers = [line for each in table.columns for line in _header_lines(table, each, unsure)]
        headers += [_line(each, '""', "required: give your header", is_active=False) for each in table.missing]
        units = [
            _unit_line(each, preview.settings.time_unit)
            for each in table.columns
            if each.lacks_unit and (each.basis != "given" or each.guessed_unit)
        ]
        lines += _section(f"queries.{name}", _query_lines(table))
        lines += _section(f"columns.{name}", headers) + _section(f"units.{name}", units)
    return lines


def _unit_line(column: ColumnPreview, time_unit: str) -> str:
    """Returns the column's line of [units.TABLE]: the guessed unit, or else an example that is commented out."""
    if column.guessed_unit:
        return _line(str(column.name), _quoted(column.guessed_unit), "a guess")
    return _line(str(column.name), '"hours"', f"if it is not in {time_unit}", is_active=False)


def _query_lines(table: TablePreview) -> list[str]:
    if table.query is None:
        return []
    sql = table.query.sql
    is_literal = "'''" not in sql and sql.replace("\n", "").isprintable()
    reasons = [f"# A guess: {reason}." for reason in table.query.reasons]
    return [*reasons, f"sql = '''\n{sql}\n'''" if is_literal else _line("sql", _quoted(sql), "")]


def _header_lines(table: TablePreview, column: ColumnPreview, unsure: Collection[TemplatePlace]) -> list[str]:
    """Returns the lines of [columns.TABLE] for one header. A line that is only an offer is commented out."""
    header = _quoted(column.header)
    if column.name is None:
        return [_line(name, header, "if that is what it holds", is_active=False) for name in column.might_be]
    if column.basis == "given":
        return []
    if (table.table.name, column.name) in unsure:
        return [_line(column.name, header, "not all its values can be read", is_active=False)]
    _, _, unit_note = column.reading.partition(", ")
    notes = [unit_note, "a guess" if column.basis == "guess" else ""]
    return [_line(column.name, header, "; ".join(filter(None, notes)))]


def _section(name: str, lines: list[str]) -> list[str]:
    return ["", f"[{name}]", *lines] if lines else []


def _line(name: str, value: str, note: str, is_active: bool = True) -> str:
    """Returns the line `name = value`, with the note as its comment. A line that is not active starts with #."""
    start = "" if is_active else "# "
    comment = f"  # {note}" if note else ""
    return f"{start}{name} = {value}{comment}"


def _quoted(text: str) -> str:
    """Returns the text as a string of TOML.

    TOML writes strings as JSON does, but also escapes the control character DEL, which JSON leaves as it is.
    """
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f").encode(errors="replace").decode()

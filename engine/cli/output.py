"""Text, tables and JSON for the terminal."""

import json
import re
import shlex
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from engine.cli.options import DEFAULT_DB


def warn(warnings: Iterable[str]) -> None:
    """Prints each warning to standard error, with its name if it has one. Then says how to switch a warning off."""
    name = None
    for warning in warnings:
        own = getattr(warning, "name", None)
        print(f"Warning: {warning}" + (f" [{own}]" if own else ""), file=sys.stderr)
        name = name or own
    if name:
        print(f'To switch a warning off, name it in plant.toml: ignore_warnings = ["{name}"]', file=sys.stderr)


def printable(text: str) -> str:
    """Returns a user's text on one line. Characters that a terminal would obey are written as escapes."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)


def command(*words: str, db: str | None = None) -> str:
    """Returns a command line to paste into a shell. The line names the plan `db`, unless that is the default plan."""
    quoted = quoted_for_windows if sys.platform == "win32" else shlex.quote
    place = () if db in (None, DEFAULT_DB) else ("--db", str(db))
    return printable(" ".join(map(quoted, ["engine", *words, *place])))


def quoted_for_windows(word: str) -> str:
    """Returns the word, in double quotes if it needs them. Both cmd.exe and PowerShell read such quotes."""
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # Each quote is doubled, and so are the backslashes before a quote or at the end of the word.
    return '"' + re.sub(r'(\\*)("|$)', r"\1\1\2\2", word) + '"'


class TextRows:
    """Lines up cells in columns that fit the given rows. A longer cell in a later row is never cut."""

    def __init__(self, rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> None:
        self.widths = [max(_width(printable(cell)) for cell in column) for column in zip(*rows, strict=True)]
        self._right = right

    def line(self, row: Sequence[str]) -> str:
        cells = []
        for index, (cell, width) in enumerate(zip(map(printable, row), self.widths, strict=True)):
            padding = " " * (width - _width(cell))
            cells.append(padding + cell if index in self._right else cell + padding)
        return "  ".join(cells).rstrip()


def section(title: str, rows: Sequence[Sequence[str]], more: int = 0) -> list[str]:
    """Returns a blank line and then the lines of a table with a title. `more` counts the rows that are left out."""
    grid = TextRows(rows)
    lines = ["", title, *(f"  {grid.line(row)}" for row in rows)]
    if more > 0:
        lines.append(f"  and {more:,} more")
    return lines


def to_json(value: object) -> str:
    """Returns the value as JSON. Decimals keep every digit, and times are written in ISO 8601."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(name)}: {to_json(each)}" for name, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_json, value)) + "]"
    if isinstance(value, Decimal):
        digits = f"{value:f}"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    if isinstance(value, date):
        from loaders.base.zones import corrected

        return json.dumps(corrected(value).isoformat())
    return json.dumps(value)


def _width(text: str) -> int:
    """Returns how many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)

    from rich.cells import cell_len

    return cell_len(text)

"""The queries in `sql/`, and the quoting that keeps users' text as text.

Values go into queries as literals, because binding a Python parameter makes DuckDB import pandas if it is installed.
"""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_SELECT = "\nselect"


def query(name: str, **parts: object) -> str:
    """Returns the text of `sql/NAME.sql`, with each `$part` replaced by SQL that the caller has quoted."""
    return re.sub(r"\$([a-z_]+)", lambda match: str(parts[match[1]]), _text(name))


def expression(name: str, **parts: object) -> str:
    """Returns the one expression that the query `sql/NAME.sql` selects, for use inside another query."""
    select = query(name, **parts)
    start = select.index(_SELECT) + len(_SELECT)
    end = select.rindex(" as ")
    return f"({select[start:end]})"


@cache
def _text(name: str) -> str:
    return (Path(__file__).parent.parent / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def literal(text: str | None) -> str:
    if text is None:
        return "cast(null as varchar)"
    return "'" + _writable(text).replace("'", "''") + "'"


def literals(texts: Iterable[str]) -> str:
    """Returns the texts as a list for SQL's `in`, such as `('a', 'b')`."""
    return "(" + ", ".join(map(literal, texts)) + ")"


def identifier(name: str) -> str:
    return '"' + _writable(name).replace('"', '""') + '"'


def file_literal(path: Path) -> str:
    """Returns a path as a literal for DuckDB's readers.

    The path is escaped and absolute, because the readers would take `*`, `?` and `[` as a pattern, and a leading `~` as
    the home folder.
    """
    return literal(re.sub(r"[*?\[]", r"[\g<0>]", str(path.absolute())))


def _writable(text: str) -> str:
    """Returns the text with a replacement for each character that cannot stand in a query, such as NUL."""
    return text.encode(errors="replace").decode().replace("\0", "\ufffd")

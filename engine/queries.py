"""The text of the queries in `sql/`, with their parameters and time macros written out."""

import re
from functools import cache

from engine.clock import Clock
from engine.resources import SQL
from loaders.queries import literal

Value = int | str | None
_DEFINITION = re.compile(r"create macro (\w+)\((\w+)\) as (.*?);", re.DOTALL)


def text(name: str, clock: Clock, **values: Value) -> str:
    """The query `sql/NAME.sql`. Each `$name` becomes a literal; `$unit`, `$unit_seconds` and `$now` are always there.

    Literals, because binding a Python value makes DuckDB import pandas.
    """
    known = {"unit": clock.unit, "unit_seconds": clock.settings.unit_seconds, "now": clock.now, **values}
    return re.sub(r"\$([a-z_]+)", lambda match: _literal(known[match[1]]), _expanded(name, clock.kind))


def _literal(value: Value) -> str:
    if isinstance(value, str):
        return literal(value)
    if isinstance(value, bool):
        return str(value).lower()
    return f"cast({'null' if value is None else int(value)} as bigint)"


@cache
def _expanded(name: str, kind: str) -> str:
    """Macros are written out here, since Spark has none and a stored view must not depend on any."""
    query = _read(name)
    macros = {macro: (argument, body) for macro, argument, body in _DEFINITION.findall(_read(f"time/{kind}"))}
    call = re.compile(rf"(?<![\w.])({'|'.join(macros)})\(")
    while match := call.search(query):
        end = _closing(query, match.end())
        argument, body = macros[match[1]]
        body = f"({query[match.end() : end]})".join(re.split(rf"\b{argument}\b", body))
        query = f"{query[: match.start()]}({body}){query[end + 1 :]}"
    return query


def _read(name: str) -> str:
    return re.sub(r"(?m)(^\s*|\s)-- .*$|^--$", "", (SQL / f"{name}.sql").read_text(encoding="utf-8"))


def _closing(query: str, position: int) -> int:
    depth = 1
    while depth := depth + {"(": 1, ")": -1}.get(query[position], 0):
        position += 1
    return position

"""The text of the queries in `sql/`, with their parameters and time macros written out."""

import re
from collections.abc import Callable, Mapping
from functools import cache

from engine.base.clock import FAR, NEVER, RANGE, Clock
from engine.base.resources import SQL
from loaders.base.sql_text import literal

Query = str | tuple[str, ...]  # A path under sql/, or a chain of them where each reads the one before as `previous`.
Value = int | str | None
PARAMETER = re.compile(r"\$([a-z_]+)")
_COMMENT = re.compile(r"--(?<!\S--)(?: .*)?$", re.MULTILINE)
_DEFINITION = re.compile(r"create macro (\w+)\((\w+)\) as (.*?);", re.DOTALL)


class SqlName(str):
    """A parameter that names one of our own tables or columns. It is never text from a user."""


def text(query: Query, clock: Clock, **values: Value) -> str:
    """The SQL, with each `$name` as a literal, because binding a Python value makes DuckDB import pandas."""
    return with_values(template(query, clock.kind), clock, values)


def with_values(sql: str, clock: Clock, values: Mapping[str, Value], quoted: Callable[[str], str] = literal) -> str:
    known = parameters(clock) | dict(values)
    return PARAMETER.sub(lambda match: _literal(known[match[1]], quoted), sql)


def parameters(clock: Clock) -> dict[str, Value]:
    """Those that every query may use."""
    known: dict[str, Value] = {"unit": clock.unit, "unit_seconds": clock.settings.unit_seconds, "now": clock.now}
    known |= {"safety_time": clock.safety_time, "has_target": bool(clock.settings.on_time_target)}
    return known | {"never": NEVER, "far": FAR, "longest": RANGE // clock.unit}


def template(query: Query, kind: str) -> str:
    """The SQL for this kind of clock, with its parameters still in it."""
    if isinstance(query, str):
        return _expanded(query, kind)
    *before, last = query
    if not before:
        return _expanded(last, kind)
    return f"with previous as (\n{template(tuple(before), kind)}\n) select * from (\n{_expanded(last, kind)}\n) as step"


def name_of(query: Query) -> str:
    """The last part of the path, or of a chain's last path."""
    return (query if isinstance(query, str) else query[-1]).rpartition("/")[2]


def files(query: Query) -> str:
    return ", ".join(f"sql/{name}.sql" for name in ([query] if isinstance(query, str) else query))


def _literal(value: Value, quoted: Callable[[str], str]) -> str:
    if isinstance(value, SqlName):
        return value
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, bool):
        return str(value).lower()
    return f"cast({'null' if value is None else int(value)} as bigint)"


@cache
def _expanded(name: str, kind: str) -> str:
    """Macros are written out here, since Spark has none and a stored view must not depend on any."""
    query = _read(name)
    macros = _macros(kind)
    position = 0
    call = re.compile(rf"(?<![\w.])({'|'.join(macros)})\(")
    while match := call.search(query, position):
        position = match.start()
        end = _closing(query, match.end())
        body = f"({query[match.end() : end]})".join(macros[match[1]])
        query = f"{query[:position]}({body}){query[end + 1 :]}"
    return query


@cache
def _macros(kind: str) -> dict[str, list[str]]:
    """The body of each, cut where its argument goes."""
    definitions = _DEFINITION.findall(_read(f"time/{kind}"))
    return {macro: re.split(rf"\b{argument}\b", body) for macro, argument, body in definitions}


def _read(name: str) -> str:
    return _COMMENT.sub("", (SQL / f"{name}.sql").read_text(encoding="utf-8"))


def _closing(query: str, position: int) -> int:
    depth = 1
    while depth := depth + {"(": 1, ")": -1}.get(query[position], 0):
        position += 1
    return position

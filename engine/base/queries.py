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
    """Returns the query's SQL, with each `$name` written as a literal.

    The values are not bound as parameters, because binding a Python value makes DuckDB import pandas.
    """
    return with_values(template(query, clock.kind), clock, values)


def with_values(sql: str, clock: Clock, values: Mapping[str, Value], quoted: Callable[[str], str] = literal) -> str:
    """Returns `sql` with each `$name` replaced by its value. `quoted` turns a text into an SQL literal."""
    known = parameters(clock) | dict(values)
    return PARAMETER.sub(lambda match: _literal(known[match[1]], quoted), sql)


def parameters(clock: Clock) -> dict[str, Value]:
    """Returns the parameters that every query may use."""
    known: dict[str, Value] = {"unit": clock.unit, "unit_seconds": clock.settings.unit_seconds, "now": clock.now}
    known |= {"safety_time": clock.safety_time, "has_target": bool(clock.settings.on_time_target)}
    return known | {"never": NEVER, "far": FAR, "longest": RANGE // clock.unit}


def template(query: Query, kind: str) -> str:
    """Returns the query's SQL for this kind of clock, with its parameters still in it."""
    if isinstance(query, str):
        return _expanded(query, kind)
    *before, last = query
    if not before:
        return _expanded(last, kind)
    return f"with previous as (\n{template(tuple(before), kind)}\n) select * from (\n{_expanded(last, kind)}\n) as step"


def name_of(query: Query) -> str:
    """Returns the last part of the query's path. For a chain of queries, the last query counts."""
    return (query if isinstance(query, str) else query[-1]).rpartition("/")[2]


def files(query: Query) -> str:
    """Returns the names of the query's files, for an error message."""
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
    """Returns the text of a query's file, with each call of a time macro replaced by the macro's body.

    The macros are written out here because Spark has no macros, and a stored view must not depend on any.
    """
    query = _read(name)
    macros = _macros(kind)
    position = 0
    call = re.compile(rf"(?<![\w.])({'|'.join(macros)})\(")
    while match := call.search(query, position):
        position = match.start()
        end = _closing(query, match.end())
        argument = query[match.end() : end]
        body = f"({argument})".join(macros[match[1]])
        query = f"{query[:position]}({body}){query[end + 1 :]}"
    return query


@cache
def _macros(kind: str) -> dict[str, list[str]]:
    """Returns the body of each macro by its name. A body is cut into pieces at each place where the argument goes."""
    definitions = _DEFINITION.findall(_read(f"time/{kind}"))
    return {macro: re.split(rf"\b{argument}\b", body) for macro, argument, body in definitions}


def _read(name: str) -> str:
    return _COMMENT.sub("", (SQL / f"{name}.sql").read_text(encoding="utf-8"))


def _closing(query: str, position: int) -> int:
    """Returns the position of the bracket that closes the bracket just before `position`."""
    depth = 1
    while True:
        if query[position] == "(":
            depth += 1
        elif query[position] == ")":
            depth -= 1
            if depth == 0:
                return position
        position += 1

"""Translates the queries in `sql/` into Spark SQL.

The session must be in UTC, because there a timestamp with no zone keeps its ticks.
"""

from functools import cache

import sqlglot
from sqlglot import exp
from sqlglot.errors import ErrorLevel

from engine.base import queries
from engine.base.clock import Clock
from engine.base.queries import Query, SqlName, Value


def text(query: Query, clock: Clock, **values: Value) -> str:
    first, *later = (_translated(step, clock.kind)[0] for step in _steps(query))
    for step in later:  # sqlglot would lift a chain's CTEs to one level, where their names clash.
        first = f"with previous as ({first}) select * from ({step}) as step"
    return queries.with_values(first, clock, values, _quoted)


def tables(query: Query, clock: Clock, **values: Value) -> set[str]:
    """Returns the names of the tables that a query reads. The names of the query's own CTEs are among them."""
    written = {name for step in _steps(query) for name in _translated(step, clock.kind)[1]}
    return {str(values[name]) if isinstance(values.get(name), SqlName) else name for name in written}


def _steps(query: Query) -> tuple[str, ...]:
    return (query,) if isinstance(query, str) else query


@cache
def _translated(name: str, kind: str) -> tuple[str, frozenset[str]]:
    """Returns one query's Spark SQL for this kind of clock, and the names of the tables that the query reads."""
    tree = sqlglot.parse_one(queries.template(name, kind), "duckdb")
    names = frozenset(table.name for table in tree.find_all(exp.Table))
    for node in reversed(list(tree.walk())):  # In this order, arguments come before their functions.
        other = _for_spark(node)
        if other is not None:
            node.replace(other)
    return tree.sql("spark", unsupported_level=ErrorLevel.RAISE), names


def _for_spark(node: exp.Expr) -> exp.Expr | None:
    """Returns a replacement for the node, or None if sqlglot translates the node correctly.

    sqlglot leaves some nodes as they are, and would give the wrong kind of timestamp for others.
    """
    match node:
        case exp.Placeholder():
            return exp.var(f"${node.name}")
        case exp.Anonymous(name="epoch_us"):
            return _call("unix_micros", exp.Cast(this=node.expressions[0], to=exp.DataType.build("timestamptz")))
        case exp.Anonymous(name="make_timestamptz"):
            return _call("timestamp_micros", node.expressions[0])
        case exp.UnixToTime():
            return exp.Cast(this=_call("timestamp_micros", node.this), to=exp.DataType.build("timestampntz"))
    return None


def _call(function: str, argument: exp.Expr) -> exp.Expr:
    return exp.Anonymous(this=function, expressions=[argument])


def _quoted(text: str) -> str:
    """Returns an SQL expression for the text. It gives the bytes, so that Spark finds no escape or `${variable}`."""
    return f"cast(x'{text.encode().hex()}' as string)"

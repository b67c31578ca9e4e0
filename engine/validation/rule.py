"""A rule is a query for the rows that break the rule, and a message for each such row."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from engine.backends.base import Backend
from engine.base import wording
from engine.base.queries import Query, name_of
from loaders import Notice, Plant, Problem
from loaders.base.names import shown, suggestion
from loaders.base.notices import is_ignored
from loaders.base.problems import SHOWN_PER_KIND

_MOST_NAMES = 20_000  # A suggestion for a misspelt name is chosen from at most this many names.


class InputRule(NamedTuple):
    """A rule for the rows of one input table.

    `query` gives a row for each fault, ordered by `row_id`, which is the `rowid` in `table`. Its column `faults` counts
    all its rows. It may also have these columns:

    - `value`: the name that is at fault.
    - `not_meant`: a name that is never suggested in place of `value`.
    - `other_row_id`: a row of the table `other`. A message shows the user's own number for that row.

    `message` may name any column of the query. It may also name any input table, and then shows that table's file.
    """

    query: Query
    table: str
    column: str | None
    message: str
    other: str | None = None  # With None, `other_row_id` is a row of `table`.
    known: str | None = None  # A query with a column `name`, for the names that may be suggested in place of `value`.
    listed: int = SHOWN_PER_KIND  # The most rows to name. The other rows are only counted.
    values: tuple[tuple[str, str], ...] = ()  # The query's own parameters.
    # The table that should list `value`. If this is given, `value` is sought in the plant's unused files and columns.
    defined_in: str | None = None


def broken(db: Backend, plant: Plant, rules: Iterable[InputRule]) -> list[Problem]:
    """Returns the problems that these rules find. A rule for an empty table is not run."""
    return [each for rule in rules if plant.origins[rule.table].row_count for each in _problems(db, plant, rule)]


def doubted(db: Backend, plant: Plant, rules: Iterable[InputRule]) -> list[str]:
    """Returns what these rules find, as warnings. A rule whose warning is switched off is not run.

    Each warning is named after its query. For example, the query `stray_routings` gives the warning `stray-routings`.
    """
    warnings: list[str] = []
    for rule in rules:
        name = name_of(rule.query).replace("_", "-")
        if not is_ignored(name, plant.settings.ignore_warnings):
            warnings += [Notice(name, str(each), rule.table) for each in broken(db, plant, [rule])]
    return warnings


def _problems(db: Backend, plant: Plant, rule: InputRule) -> list[Problem]:
    """Runs one rule. Returns a problem for each listed row, and then any count of further rows and any advice."""
    rows = db.rows(rule.query, limit=rule.listed, **dict(rule.values))
    origin = plant.origins[rule.table]
    column = rule.column and origin.header(rule.column)
    advice = None
    if rows and rule.defined_in and plant.listings:
        advice = plant.listings.advice(rule.defined_in, rows[0]["value"])
    names: list[str] = []
    if rows and rule.known and not advice:
        names = [row["name"] for row in db.rows(rule.known, limit=_MOST_NAMES)]
    problems = []
    for row in rows:
        words = {table: each.name for table, each in plant.origins.items()}
        words |= {name: _word(value) for name, value in row.items()}
        if row.get("other_row_id") is not None:
            words["other_row_id"] = str(plant.origins[rule.other or rule.table].row(row["other_row_id"]))
        others = [name for name in names if name != row.get("not_meant")]
        message = rule.message.format_map(words)
        if others:
            message += suggestion(row["value"], others)
        problems.append(Problem(message, origin.name, origin.row(row["row_id"]), column))
    more = rows[0]["faults"] - len(rows) if rows else 0
    if more:
        rest = wording.count(more, "more row")
        if rule.listed == 1:
            problems[0] = replace(problems[0], message=f"{problems[0].message} The same goes for {rest}.")
        else:
            problems.append(Problem(f"The same fault is in {rest}.", origin.name, None, column))
    if advice:
        return [*problems, Problem(advice)]
    for table, absent in plant.origins.items():
        if rows and absent.lookalike and f"{{{table}}}" in rule.message:
            message = f"{absent.lookalike} is not used. If it holds the table {table}, give it that name."
            problems.append(Problem(message))
    return problems


def _word(value: Any) -> str:
    if isinstance(value, str):
        return shown(value)
    return wording.moment(value) if isinstance(value, datetime | Decimal) else str(value)

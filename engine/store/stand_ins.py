"""Reading any stored plan as if it had today's tables and columns.

A table or column that is newer than the plan is empty, even where the user keeps one of that name. So a query may name
all that the catalog declares, and an older plan is still read by the rules that it was made under.
"""

from contextlib import suppress

import duckdb

from engine.base.clock import Clock
from engine.store import catalog
from engine.store.relation import Relation, StoredColumn
from engine.store.views import view_query
from loaders import Settings
from loaders.base.plan_record import PlanRecord
from loaders.base.sql_text import identifier, literal


def stored_names(record: PlanRecord) -> dict[str, str]:
    """The plan's own tables and views, each with its name in the file. All else there is the user's."""
    always = (*catalog.INPUTS, catalog.SETTINGS, *catalog.HISTORY)
    names = {each.name: record.input_name(each.name, each.since) for each in always}
    names |= {name: record.result_name(name) for name in record.results}
    return {ours: stored for ours, stored in names.items() if stored}


def _is_stored(relation: Relation, column: StoredColumn, record: PlanRecord) -> bool:
    return column.since <= record.format_version and (relation.name, column.name) not in record.users_own


def needing_stand_ins(record: PlanRecord) -> list[Relation]:
    """What the file does not hold under today's name, with today's columns."""
    names = stored_names(record)

    def differs(relation: Relation) -> bool:
        if relation.name not in names:
            has_results = "lots" in record.results if relation.form == "orders" else bool(record.results)
            return relation.since > 1 and (relation.kind == "table" or has_results)
        return names[relation.name] != relation.name or any(
            not _is_stored(relation, column, record) for column in relation.columns
        )

    return list(filter(differs, catalog.RELATIONS.values()))


def table_query(table: Relation, record: PlanRecord, settings: Settings, database: str) -> str:
    """The rows of one of our tables in the attached plan `database`, with the catalog's columns."""
    stored = stored_names(record).get(table.name)
    if not stored:
        return table.empty_query(settings)
    kept = [column for column in table.columns if _is_stored(table, column, record)]
    nulls = [
        f"cast(null as {column.sql_type(settings)}) as {identifier(column.name)}"
        for column in table.columns
        if column not in kept
    ]
    # An optional column that the user has dropped is missed only by a query that needs it.
    present = f"columns({literal('^(?:' + '|'.join(column.name for column in kept) + ')$')})"
    return f"select {', '.join([present, *nulls])} from {identifier(database)}.main.{identifier(stored)}"


def table_queries(record: PlanRecord, settings: Settings, database: str) -> dict[str, str]:
    """`table_query` for each table that needs a stand-in."""
    tables = [each for each in needing_stand_ins(record) if each.kind == "table"]
    return {table.name: table_query(table, record, settings, database) for table in tables}


def create_stand_ins(con: duckdb.DuckDBPyConnection, record: PlanRecord, settings: Settings, database: str) -> None:
    """They are temporary, and so hide whatever has their names. Tables are copied, as queries use their `rowid`."""
    for relation in needing_stand_ins(record):
        if relation.kind == "table":
            query = table_query(relation, record, settings, database)
        else:
            query = view_query(relation, Clock(settings))
        # Where the user has taken a table apart, the command that needs it says so.
        with suppress(duckdb.CatalogException, duckdb.BinderException):
            con.execute(f"create temporary {relation.kind} {relation.name} as\n{query}")

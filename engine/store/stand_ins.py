"""Lets any stored plan be read as if it had today's tables and columns.

A table or column that is newer than the plan reads as empty, even if the user has one with that name. So a query may
name everything that the catalog declares, and an older plan is still read by the rules under which it was made.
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
    """Returns the name in the file for each of the plan's own tables and views. All other names are the user's."""
    always = (*catalog.INPUTS, catalog.SETTINGS, *catalog.HISTORY)
    names = {each.name: record.input_name(each.name, each.since) for each in always}
    names |= {name: record.result_name(name) for name in record.results}
    return {ours: stored for ours, stored in names.items() if stored}


def _is_stored(relation: Relation, column: StoredColumn, record: PlanRecord) -> bool:
    """Returns whether the plan's file has engine's column: its format has the column, and the name is not taken."""
    return column.since <= record.format_version and (relation.name, column.name) not in record.users_own


def needing_stand_ins(record: PlanRecord) -> list[Relation]:
    """Returns the tables and views that the file does not hold under today's name and with today's columns."""
    names = stored_names(record)

    def differs(relation: Relation) -> bool:
        if relation.name not in names:
            has_results = "lots" in record.results if relation.form == "orders" else bool(record.results)
            return relation.since > 1 and (relation.kind == "table" or has_results)
        if names[relation.name] != relation.name:
            return True
        return not all(_is_stored(relation, column, record) for column in relation.columns)

    return list(filter(differs, catalog.RELATIONS.values()))


def table_query(table: Relation, record: PlanRecord, settings: Settings, database: str) -> str:
    """Returns a query for one of engine's tables in the attached plan `database`, with the catalog's columns."""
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
    pattern = "^(?:" + "|".join(column.name for column in kept) + ")$"
    present = f"columns({literal(pattern)})"
    return f"select {', '.join([present, *nulls])} from {identifier(database)}.main.{identifier(stored)}"


def table_queries(record: PlanRecord, settings: Settings, database: str) -> dict[str, str]:
    """Returns the `table_query` of each table that needs a stand-in, by the table's name."""
    tables = [each for each in needing_stand_ins(record) if each.kind == "table"]
    return {table.name: table_query(table, record, settings, database) for table in tables}


def create_stand_ins(con: duckdb.DuckDBPyConnection, record: PlanRecord, settings: Settings, database: str) -> None:
    """Makes a stand-in for each table and view that needs one.

    The stand-ins are temporary, so they hide any stored object with the same name. Tables are copied, because queries
    use their `rowid`.
    """
    for relation in needing_stand_ins(record):
        if relation.kind == "table":
            query = table_query(relation, record, settings, database)
        else:
            query = view_query(relation, Clock(settings))
        # If the user has altered a table so that this fails, the command that needs the table reports the fault.
        with suppress(duckdb.CatalogException, duckdb.BinderException):
            con.execute(f"create temporary {relation.kind} {relation.name} as\n{query}")

"""Writes a plan's tables into another system's database: either all the tables or none."""

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path

import duckdb

from engine.answers.exact_text import as_text
from engine.answers.export.choice import Exported, named_tables, ordered, usual_tables
from engine.answers.export.target import ExportTarget
from engine.base import progress
from engine.store import catalog, open_tables
from loaders import InputError
from loaders.base.names import first_line, shown
from loaders.databases import address as addresses
from loaders.databases.address import DatabaseAddress


def export_to_database(db: str | os.PathLike[str], address: str, tables: Sequence[str]) -> Exported:
    """Writes `tables`, or else the results and views."""
    parsed = addresses.parse(address, Path())
    with open_tables(db, solved=not tables, as_stored=True) as con:
        present = [name for (name,) in con.execute("show tables").fetchall()]
        results = [name for name in catalog.RELATIONS if name not in catalog.STORED_INPUTS]
        if tables:
            names = named_tables(tables, present)
        else:
            names = [each for each in usual_tables(con, present) if each in results]
        with _transaction(parsed) as target:
            if taken := [name for name in names if target.is_taken(name)]:
                raise InputError(
                    f"{parsed.shown} has a table {shown(taken[0])} that no export made, so nothing was written. "
                    "Export to a database or schema of its own, or choose other tables with --table."
                )
            rows = {name: _write(con, target, name) for name in names}
            for name in results if not tables else ():
                if name not in names and target.columns(name):  # The table still has the rows of an earlier plan.
                    target.empty(name)
    return Exported(parsed.shown, rows)


def _transaction(address: DatabaseAddress) -> AbstractContextManager[ExportTarget]:
    if address.kind == "sqlite":
        from engine.answers.export import sqlite

        return sqlite.transaction(address)
    from engine.answers.export import postgresql

    return postgresql.transaction(address)


def _write(con: duckdb.DuckDBPyConnection, target: ExportTarget, table: str) -> int:
    """Replaces the table's rows in the target, and returns the number of rows written.

    A table whose columns are unchanged is not created again, so the user's grants, indexes and views stay.
    """
    progress.status(f"Writing {table}")
    try:
        relation = con.sql(ordered(table))
        columns = [(name, target.type_for(type)) for name, type in zip(relation.columns, relation.types, strict=True)]
        if target.columns(table) == columns:
            target.empty(table)
        else:
            target.create(table, columns)
        cells = ", ".join(f"{as_text(place, type)} as c{place}" for place, type in enumerate(relation.types))
        return target.insert(table, columns, con, f"select {cells} from ({ordered(table)})")
    except duckdb.Error as error:
        remedy = "Mend that, or choose tables with --table."
        raise InputError(f"{shown(table)} cannot be read ({first_line(error)}). {remedy}") from None

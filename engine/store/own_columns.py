"""Handles a user's own column that has the same name as a column that a later version of engine added.

An example is a column `yield` that holds the text "good". While the plant is solved, engine's column has the name and
is empty. In the stored plan, the user's column has the name, and an empty stand-in takes the place of engine's column.
"""

from collections.abc import Iterable

import duckdb

from engine.store import catalog
from loaders import Plant, Settings
from loaders.base.sql_text import identifier, literal


def listed(plant: Plant) -> tuple[tuple[str, str], ...]:
    """Returns the table and the name of each such column of the user's."""
    return tuple((table, name) for table, origin in plant.origins.items() for name in origin.kept_as)


def as_given(plant: Plant, table: str) -> str:
    """Returns a query for the rows of a table in memory, with each of the user's columns under its own name."""
    kept = plant.origins[table].kept_as if table in plant.origins else {}
    if not kept:
        return f"from memory.main.{table}"
    theirs = ", ".join(f"{identifier(aside)} as {identifier(name)}" for name, aside in kept.items())
    set_aside = ", ".join(map(identifier, kept.values()))
    return f"select * exclude ({set_aside}) replace ({theirs}) from memory.main.{table}"


def as_planned(own: Iterable[tuple[str, str]], settings: Settings) -> dict[str, str]:
    """Returns a query for each stored table that has such columns. The views read the query in place of the table.

    `own` has the table and the name of each column. In the query, engine's empty column replaces the user's column.
    """
    nulls: dict[str, list[str]] = {}
    for table, name in own:
        [column] = [each for each in catalog.RELATIONS[table].columns if each.name == name]
        nulls.setdefault(table, []).append(f"cast(null as {column.sql_type(settings)}) as {identifier(name)}")
    return {table: f"select rowid, * replace ({', '.join(each)}) from main.{table}" for table, each in nulls.items()}


def users_cursor(con: duckdb.DuckDBPyConnection, plant: Plant) -> duckdb.DuckDBPyConnection | None:
    """Returns a cursor in which the tables in memory have the user's columns, as the stored tables do.

    Returns None if the plant has no such columns, so that no special cursor is needed.
    """
    tables = {table for table, _ in listed(plant)}
    if not tables:
        return None
    cursor = con.cursor()
    cursor.execute(f"set TimeZone = {literal(plant.settings.timezone or 'UTC')}")
    cursor.execute("create schema as_given")
    for table in tables:
        cursor.execute(f"create table as_given.{table} as {as_given(plant, table)}")
    cursor.execute("set search_path = 'as_given,main'")
    return cursor

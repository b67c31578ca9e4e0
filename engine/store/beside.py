"""Reads a stored plan beside other tables, to compare two plans or to start from the stored plan."""

import os
from collections.abc import Mapping
from pathlib import Path

import duckdb

from engine.store import catalog
from engine.store.reading import attach_folder, attach_plan, settings_of
from engine.store.stand_ins import table_query
from loaders import InputError, Problem, Settings
from loaders.base.names import first_line
from loaders.base.plan_record import PlanRecord

_ALIAS = "engine_beside"


def copy_tables(
    con: duckdb.DuckDBPyConnection, path: str | os.PathLike[str], prefix: str, tables: Mapping[str, str]
) -> tuple[Settings, PlanRecord]:
    """Copies tables of a stored plan into `con`, and returns the plan's settings and its record. No lock is kept.

    `tables` has the columns to copy for each table. A copy is named PREFIX_TABLE. `path` is a solved plan of any
    format, or a folder of results. A table or column that the plan's format lacks is empty in the copy.
    """
    attach = attach_folder if Path(path).expanduser().is_dir() else attach_plan
    try:
        record = PlanRecord.of(attach(con, path, _ALIAS, solved=True))
        settings = settings_of(con, _ALIAS)
        for name, columns in tables.items():
            rows = table_query(catalog.RELATIONS[name], record, settings, _ALIAS)
            con.execute(f"create table {prefix}_{name} as select {columns} from ({rows})")
    except (duckdb.CatalogException, duckdb.BinderException, duckdb.ConversionException) as error:
        message = f"A table of this plan has been altered ({first_line(error)}). Restore it, or solve again."
        raise InputError(Problem(message, os.fspath(path))) from None
    finally:
        con.execute(f"detach database if exists {_ALIAS}")
    return settings, record

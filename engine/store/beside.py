"""A stored plan read beside other tables, to compare it with another or to start from it."""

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
    """Copies each table's listed columns as PREFIX_TABLE, and returns the plan's settings and record. It keeps no lock.

    `path` is a solved plan of any format, or a folder of results. What that format lacks is empty.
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

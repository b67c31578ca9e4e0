"""The workbook's sheet for each machine and operator."""

from collections.abc import Iterator

import duckdb

from engine.base import queries
from engine.base.clock import Clock
from engine.store import settings_of
from loaders.base.sql_text import identifier

_MOST_LISTS = 200
_MOST_JOBS = 100_000
_NO_ROOM = (
    f"The workbook has no sheet for each machine and operator, as the plan has more than {_MOST_LISTS} of those, or "
    f"more than {_MOST_JOBS:,} jobs. Filter the sheet dispatch_list by element_id instead."
)
_OWN_ELEMENTS = """
    select element_id from elements semi join listed_work using (element_id)
    where not (starts_with(element_id, '(') and coalesce(kind = 'unlimited', false))
    order by element_id"""


def work_lists(con: duckdb.DuckDBPyConnection, warnings: list[str]) -> Iterator[tuple[str, duckdb.DuckDBPyRelation]]:
    """Yields the id of each element that has work, with the element's work list.

    A list leaves out its empty columns, and the column Unit if every unit is 1. If the plan is too large for the lists,
    a warning is added to `warnings` and nothing is yielded.
    """
    if "is_resource" not in con.sql("from dispatch_list").columns:  # The plan is of an earlier format.
        return
    if con.execute(f"from schedule limit 1 offset {_MOST_JOBS}").fetchall():
        warnings.append(_NO_ROOM)
        return
    con.execute("create temporary table listed_work as from dispatch_list")
    elements = [name for (name,) in con.execute(_OWN_ELEMENTS).fetchall()]
    if len(elements) > _MOST_LISTS:
        warnings.append(_NO_ROOM)
        return
    clock = Clock(settings_of(con))
    for element in elements:
        query = queries.text("answers/work_list", clock, element_id=element, zone=clock.settings.timezone)
        con.execute(f"create or replace temporary table work_list as {query}")
        con.execute("""update work_list set "Unit" = null where (select max("Unit") from work_list) = 1""")
        rows = con.table("work_list")
        [counts] = rows.aggregate("count(columns(*))").fetchall()
        if filled := [identifier(name) for name, count in zip(rows.columns, counts, strict=True) if count]:
            yield element, rows.project(", ".join(filled))

"""The views of a plan."""

import re
from collections.abc import Collection, Mapping

import duckdb

from engine.base import queries
from engine.base.clock import Clock
from engine.orders.survey import settings
from engine.store import catalog
from engine.store.relation import Relation
from loaders.base import statements
from loaders.base.sql_text import literal

# Some views have further queries, in a folder that is named after the view. The view and the later queries can read
# each such query under its own name.
_STEPS = {
    "reasons": ("placed", "needs", "next_jobs", "handovers"),
    "element_load": ("holds",),
    "dispatch_list": ("places", "neighbours"),
    "pegging": ("junctions",),
    "actions": ("shortfalls",),
}


def create_views(
    con: duckdb.DuckDBPyConnection,
    clock: Clock,
    form: str | None,
    *,
    stored_as: Mapping[str, str] | None = None,
    stand_ins: Mapping[str, str] | None = None,
) -> list[str]:
    """Makes each view of this form of plant in the current database, and returns the names of the views.

    `stored_as` has the stored name of each table or view that has another name in that database. `stand_ins` has
    queries that the views read in place of tables.
    """
    stored_as = stored_as or {}
    sources = {ours: f"from {stored}" for ours, stored in stored_as.items()} | dict(stand_ins or {})
    for view in catalog.views_of(form):
        query = view_query(view, clock)
        read = [name for name in sources if name != view.name and re.search(rf"\b{name}\b", query)]
        if read:
            definitions = ", ".join(f"{name} as ({sources[name]})" for name in read)
            query = f"with {definitions}\nfrom (\n{query}\n)"
        statements.execute(con, f"create or replace view {stored_as.get(view.name, view.name)} as\n{query}")
    return [view.name for view in catalog.views_of(form)]


def absent_results(made: Collection[str], clock: Clock) -> dict[str, str]:
    """Returns an empty query for each result table that the solve has not `made`. These serve as `stand_ins`."""
    return {each.name: each.empty_query(clock.settings) for each in catalog.RESULTS if each.name not in made}


def view_query(view: Relation, clock: Clock) -> str:
    """Returns the whole SQL query of the view."""

    def text(name: str) -> str:
        return queries.text(f"views/{name}", clock, zone=clock.settings.timezone, closed=settings(clock)["closed"])

    steps = [f"{step} as (\n{text(f'{view.name}/{step}')}\n)" for step in _STEPS.get(view.name, ())]
    query = f"with {', '.join(steps)}\nfrom (\n{text(view.name)}\n)" if steps else text(view.name)
    return _with_local_times(view, query, clock.settings.timezone)


def _with_local_times(view: Relation, query: str, zone: str | None) -> str:
    """Returns the query with a further column NAME_local for each time, if the plant has a time zone.

    The reason is that BI tools show a time with a zone in UTC.
    """
    times = [column.name for column in view.columns if column.holds == "time"]
    if not zone or not times:
        return query
    local_times = ", ".join(f"timezone({literal(zone)}, {name}) as {name}_local" for name in times)
    return f"select *, {local_times} from (\n{query}\n)"

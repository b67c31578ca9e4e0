"""What the page shows: the queries of `sql/report/`, as packed JSON that `page/plan.js` reads."""

import gzip
import json
from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

import duckdb

from engine.base import queries
from engine.base.clock import MILLION, Clock
from engine.base.wording import count
from engine.store import settings_of

_LISTED = 500  # The most rows in the lists of launches, pins and later choices.
_FEWEST_LISTED = 10  # A list has room for at least this many rows, however small the page must be.
_LONG_LISTED = 10  # The lists of actions and of items can be searched, so they may be this many times as long.
_RANKED = 200  # The most rows of the load chart.
_PERIODS = 370  # The most columns of the load chart.
_DAY = 86_400  # Seconds.
_GZIP_LEVEL = 4
_STEPS = ("held_jobs", "held_products", "held_pegs", "job_numbers", "held_ranks", "held_elements", "held_days")
_TABLES = (
    *("totals", "products", "pegs", "elements", "closed", "loaded", "periods", "load", "holds", "loads"),
    *("pins", "overtime", "max_lags", "stays", "crews"),
)
_ORDER_LISTS = {
    "launches": "work_orders",
    "purchases": "buyers_actions",
    "stock": "stock",
    "choices": "choices",
    "co_products": "co_products",
}


@dataclass(frozen=True)
class Room:
    """A number of jobs and a number of products that a page holds, or has room for."""

    jobs: int
    products: int

    def halved(self) -> "Room":
        return Room(max(self.jobs // 2, 1), max(self.products // 2, 1))


ROOM = Room(jobs=750_000, products=50_000)  # A browser stays quick with this many.


@dataclass(frozen=True)
class Content:
    packed: bytes
    held: Room
    warnings: list[str]


def gather(con: duckdb.DuckDBPyConnection, title: str | None, room: Room) -> Content:
    """Runs the report's queries on the plan, and returns the packed data with as much as fits in `room`."""
    clock = Clock(settings_of(con))
    settings = clock.settings
    sizes = {"jobs": room.jobs, "products": room.products, "ranked": _RANKED, "periods": _PERIODS}
    sizes["listed"] = min(_LISTED, max(room.jobs, _FEWEST_LISTED))
    digits = 0 if settings.dated else 6
    sizes["long_listed"] = min(_LONG_LISTED * _LISTED, max(room.jobs, _FEWEST_LISTED))

    def query(name: str, *before: str) -> str:
        chain = (*before, f"report/{name}")
        return queries.text(chain, clock, zone=settings.timezone, digits=digits, **sizes)

    con.execute(f"create or replace temp table junctions as\n{queries.text('views/pegging/junctions', clock)}")
    for name in _STEPS:
        con.execute(f"create or replace temp table {name} as\n{query(name)}")
    has_orders = bool(con.execute("from orders limit 1").fetchall())
    lists = _ORDER_LISTS if has_orders else {"launches": "launches"}
    files = {name: name for name in _TABLES} | lists
    tables = {name: _columns(con, query(file)) for name, file in files.items()}
    tables["jobs"] = _columns(con, query("jobs", "views/dispatch_list/neighbours"))
    if has_orders:
        tables["jobs"] |= _columns(con, query("job_lots"))
    tables["later_choices"] = _columns(con, query("later_choices", "store/later_choices"))
    if con.execute("from job_changes limit 1").fetchall():
        tables["jobs"] |= _columns(con, query("job_changes"))
        tables["changes"] = _columns(con, query("changes"))
    totals = {name: column[0] for name, column in tables["totals"].items()}
    facts = {
        "title": title,
        "noun": "order" if has_orders else "product",
        "target": float(settings.on_time_target) if settings.on_time_target else None,
        "dated": settings.dated,
        "timezone": settings.timezone,
        "offsets": _offsets(clock, totals["earliest"], totals["latest"]) if settings.timezone else [(0, 0)],
        "now": None if clock.now is None else clock.now / MILLION,
    }
    text = json.dumps({"facts": facts, "tables": tables}, separators=(",", ":"))
    held = Room(len(tables["jobs"]["id"]), len(tables["products"]["id"]))
    return Content(gzip.compress(text.encode(), _GZIP_LEVEL, mtime=0), held, _warnings(held, totals))


def _columns(con: duckdb.DuckDBPyConnection, query: str) -> dict[str, list[Any]]:
    return {name: column.tolist() for name, column in con.execute(query).fetchnumpy().items()}


def _offsets(clock: Clock, first: int, last: int) -> list[tuple[int, int]]:
    """Returns the offsets of the plant's clock from UTC, so that the page needs no table of time zones.

    Each pair has the moment from which an offset holds, and the offset in seconds. The pairs cover the time from
    `first` to `last`. All moments are in seconds since 1970.
    """

    def offset(second: int) -> int:
        return int(clock.moment(second * MILLION).utcoffset().total_seconds())  # type: ignore[union-attr]

    found = [(first - _DAY, offset(first - _DAY))]
    for day in range(first - _DAY, last + _DAY, _DAY):
        new = offset(day + _DAY)
        _, old = found[-1]
        if new != old:
            seconds_into_day = bisect_left(range(_DAY), True, key=lambda past: offset(day + past) == new)
            found.append((day + seconds_into_day, new))
    return found


def _warnings(held: Room, totals: dict[str, Any]) -> list[str]:
    """Returns a warning if the page leaves out some jobs, and a warning if it leaves out some products."""
    parts = (("first", held.jobs, totals["jobs"], "job"), ("most urgent", held.products, totals["products"], "product"))
    return [
        f"The report has room for the {which} {some:,} of {count(total, noun)}. `engine export` writes them all."
        for which, some, total, noun in parts
        if some < total
    ]

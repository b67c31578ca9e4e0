"""The SQL that also runs on Spark stays inside the subset that sqlglot translates safely."""

import re
from collections import Counter

import pytest

from engine.backends import spark_sql
from engine.base import queries
from engine.base.clock import Clock
from engine.base.resources import SQL
from loaders import Settings
from tests.support.portable import faults

DUCKDB_ONLY = ("orders/", "calendars/", "views/", "answers/", "report/", "store/", "time/", "check/calendar/")
DUCKDB_ONLY += ("previous/", "check/materials/given/", "scenario/", "history/", "choices/")
FILES = [path for path in sorted(SQL.rglob("*.sql")) if not path.relative_to(SQL).as_posix().startswith(DUCKDB_ONLY)]
STEMS = Counter(path.stem for path in FILES)
TABLES = {path.stem: path.read_text(encoding="utf-8") for path in FILES if STEMS[path.stem] == 1}


def test_every_query_is_portable():
    found = {path.relative_to(SQL).as_posix(): faults(path.read_text(encoding="utf-8"), TABLES) for path in FILES}
    assert len(found) > 20
    assert {name: each for name, each in found.items() if each} == {}


def test_no_time_function_of_duckdb_reaches_spark():
    for settings in (Settings(dated=True), Settings(dated=True, timezone="Europe/Berlin")):
        for name in (path.relative_to(SQL).with_suffix("").as_posix() for path in FILES):
            values = dict.fromkeys(queries.PARAMETER.findall(queries.template(name, "dated")), 1)
            text = spark_sql.text(name, Clock(settings), **values)
            assert not re.search(r"(?i)epoch_us|make_timestamp|[$:][a-z]", text), name


def test_text_reaches_spark_as_bytes():
    text = spark_sql.text("keys/named_link", Clock(Settings()), from_job="\\'", to_job="${é}")
    assert "x'5c27'" in text and "x'247bc3a97d'" in text


@pytest.mark.parametrize(
    ("fault", "query"),
    [
        ("asof join", "select a.x from a asof join b on a.x >= b.x"),
        ("positional join", "select a.x from a positional join b"),
        ("recursive CTE", "with recursive r as (select 1 as x union all select x + 1 from r) select x from r"),
        ("list", "select [x, y] as pair from a"),
        ("function array_agg", "select list(x) as xs from a"),
        ("function generate_series", "select x from range(9) as r (x)"),
        ("function generate_series", "select generate_series(x, y) as xs from a"),
        ("function arg_min", "select arg_min(x, y) as x from a"),
        ("function arg_max", "select max_by(x, y) as x from a"),
        ("function hash", "select hash(x) as h from a"),
        ("function avg", "select avg(x) as mean from a"),
        ("function any_value", "select any_value(x) as x from a"),
        ("star with replace or exclude", "select * replace (x + 1 as x) from a"),
        ("star with qualify", "select * from a qualify row_number() over (order by x) = 1"),
        ("distinct on", "select distinct on (x) x, y from a"),
        ("union by name", "select x from a union all by name select x from b"),
        ("group by all", "select x, count(*) as n from a group by all"),
        ("order by all", "select x from a order by all"),
        ("frame exclude", "select min(x) over (order by y rows unbounded preceding exclude current row) as m from a"),
        ("sum of doubles", "select sum(duration) as work from jobs"),
        ("sum of doubles", "select sum(cast(x as double)) as total from a"),
        ("sum of doubles", "with w as (select coalesce(n.lag, 0) as wait from network as n) select sum(wait) from w"),
        ("sum of doubles", "select sum(work) as total from stored"),
        ("cast from double", "select cast(duration * 1000000 as bigint) as work from jobs"),
        ("decimal division", "select x / y as share from a"),
        ("decimal division", "select span(x) // 2 as half from a"),
        ("date arithmetic", "select fixed_start - release as slack from jobs"),
        ("date arithmetic", "select moment(x) + 1 as later from a"),
        ("date arithmetic", "select x + interval (y) day as later from a"),
        ("lateral alias", "select span_ticks(duration) as work, 2 * work as twice from jobs"),
        ("lateral alias", "select span_ticks(duration) as work from jobs where work > 0"),
        ("lateral join", "select a.x from a, lateral (select a.x + 1 as y) as b"),
    ],
)
def test_an_unsafe_construct_is_rejected(fault, query):
    assert fault in faults(query, {"stored": "select duration as work from jobs"})


def test_the_safe_way_to_write_these_is_accepted():
    query = """
        with work as (select job_id, span_ticks(duration) as duration, ticks(release) - $now as wait from jobs)
        select job_id, sum(duration) over (order by wait, job_id rows unbounded preceding) // 2 as half
        from work
        qualify row_number() over (order by job_id) = 1
        order by half
    """
    assert faults(query) == []

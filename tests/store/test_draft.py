"""What a published plan holds, and what it keeps of the file before it."""

import stat
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import duckdb
import pytest

from engine.store import Draft, open_plan, settings_of
from loaders import InputError, Settings
from loaders.schema import TABLES
from tests.store.plans import RESULTS, edit, files, marked, marks, plant, rows, tables, write
from tests.support.systems import WINDOWS, not_on_windows

UNIX_NAMES = [] if WINDOWS else ["*plan*.db", ":memory:", "md:plan"]
OWN_OBJECTS = """
    create type colour as enum ('red', 'green');
    create sequence tickets start 7;
    create table notes (id integer primary key default nextval('tickets'), shade colour);
    insert into notes (shade) values ('green');
    comment on table notes is 'mine';
    create view busy as select element_id from schedule;
    create macro twice(x) as 2 * x;
    create macro all_jobs() as table from jobs;
    create schema bi;
    create table bi.schedule as select 42 as answer;
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.duckdb"


def storage_version(path):
    return rows(path, "select tags['storage_version'] from duckdb_databases() where path is not null")[0][0]


def assert_own_objects_are_in(path):
    assert rows(path, "select id, shade, twice(id) from notes") == [(7, "green", 14)]
    assert rows(path, "select comment from duckdb_tables() where table_name = 'notes'") == [("mine",)]
    assert rows(path, "select * from busy, bi.schedule, (select count(*) from all_jobs())") == [("new", 42, 1)]
    with pytest.raises(duckdb.ConstraintException):
        edit(path, "insert into notes values (7, 'red')")


def test_a_plan_is_one_file_that_duckdb_1_4_can_open(path):
    write(path, marked("new"))
    assert files(path.parent) == ["plan.duckdb"]
    assert marks(path) == {"new"}
    assert storage_version(path) == "v1.4.0+"
    assert rows(path, "select value from settings where name = 'format_version'") == [("3",)]


def test_every_table_view_and_column_has_a_comment(path):
    write(path)
    for listing in ("duckdb_tables()", "duckdb_views()", "duckdb_columns()"):
        assert rows(path, f"from {listing} where database_name = 'plan' and comment is null") == []
    assert rows(path, "select comment from duckdb_tables() where table_name = 'schedule'")[0][0].endswith("per job.")


@pytest.mark.parametrize(
    "settings",
    [
        Settings(),
        Settings("hours", now=Decimal("-1.234")),
        Settings(now=Decimal(0)),
        Settings("days", True, now=datetime(2027, 1, 2, 3, 4, 5)),
        Settings(
            dated=True, timezone="Europe/Berlin", now=datetime(2027, 10, 31, 2, tzinfo=timezone(timedelta(hours=1)))
        ),
    ],
)
def test_the_settings_come_back(path, settings):
    with open_plan(write(path, settings=settings)) as con:
        assert settings_of(con) == settings
        assert con.cursor().execute("select current_setting('TimeZone')").fetchall() == [(settings.timezone or "UTC",)]


def test_the_users_objects_survive(path):
    edit(write(path, marked("old")), OWN_OBJECTS)
    assert_own_objects_are_in(write(path, marked("new")))


def test_a_file_of_a_newer_storage_format_is_converted(path):
    edit(path, "create table jobs (i int); create table schedule (element_id varchar);" + OWN_OBJECTS)
    edit(path, "create table settings as from (values ('format_version', '1'), ('results', 'schedule')) t(name, value)")
    assert storage_version(path) != "v1.4.0+"
    write(path, marked("new"))
    assert storage_version(path) == "v1.4.0+"
    assert_own_objects_are_in(path)


def test_a_database_that_is_no_plan_keeps_its_tables(path):
    edit(path, "create table notes as select 1 as id")
    assert rows(write(path), "from notes") == [(1,)]


@pytest.mark.parametrize(
    "sql", ["create table Jobs (i int)", "create view schedule as select 1", "create table settings (i int)"]
)
def test_a_database_that_is_no_plan_is_refused_if_a_name_is_taken(path, sql):
    edit(path, sql)
    before = path.read_bytes()
    with pytest.raises(InputError, match=f"not a plan, and a plan would replace its {sql.split()[2]}"):
        write(path)
    assert (path.read_bytes(), files(path.parent)) == (before, ["plan.duckdb"])


def test_a_users_table_with_the_name_of_a_result_is_not_replaced(path):
    write(path, results=[])
    edit(path, "create table purchases as select 'mine' as owner")
    write(path, "insert into purchases (item_id) values ('bolt')")
    with open_plan(path, as_stored=True) as con:
        assert con.execute("select owner, item_id from purchases, engine_purchases").fetchall() == [("mine", "bolt")]
    assert rows(path, "select item_id from purchases") == [("bolt",)]


def test_a_result_that_the_user_rebuilt_as_a_view_is_replaced(path):
    edit(write(path), "alter table schedule rename to kept; create view schedule as from kept")
    assert marks(write(path, marked("new"))) == {"new"}


def test_loading_removes_the_results(path):
    write(path, marked("old"))
    write(path, marked("new"), results=[])
    names = {name for (name,) in rows(path, "select table_name from duckdb_tables() where not temporary")}
    assert names == {*TABLES, "settings", "history", "delivery_history"} and not names & set(RESULTS)


def test_an_unpublished_draft_leaves_no_trace(path):
    before = write(path, marked("old")).read_bytes()
    with tables(sql=marked("new", 200_000)) as con:
        with pytest.raises(KeyboardInterrupt), Draft(path, con) as draft:
            draft.add_inputs(plant())
            draft.add_results(RESULTS)
            raise KeyboardInterrupt
        assert con.execute("show databases").fetchall() == [("memory",)]
    assert (path.read_bytes(), files(path.parent)) == (before, ["plan.duckdb"])


def test_the_file_does_not_grow_over_many_solves(path):
    edit(write(path), "create table notes as select 1 as id")
    sizes = [write(path, marked("new", 10_000)).stat().st_size for _ in range(8)]
    assert max(sizes[4:]) <= max(sizes[:4])


@not_on_windows("has no modes, and few may make links")
def test_links_and_permissions_are_kept(tmp_path):
    (tmp_path / "shared").mkdir()
    real = write(tmp_path / "shared" / "real.duckdb", marked("old"))
    real.chmod(0o640)
    link = tmp_path / "link.duckdb"
    link.symlink_to(real)
    write(link, marked("new"))
    assert link.is_symlink() and marks(real) == {"new"}
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


@pytest.mark.parametrize("name", ["it's [a] plan.db", "memory.duckdb", "план", "plan.csv", *UNIX_NAMES])
def test_any_name_is_a_file(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    write(name, marked("old"))
    assert marks(write(name, marked("new"))) == {"new"}
    assert files(tmp_path) == [name]


def test_an_empty_file_is_filled(path):
    path.touch()
    assert marks(write(path, marked("new"))) == {"new"}


def test_what_cannot_hold_a_plan_is_refused_and_left_alone(tmp_path):
    (tmp_path / "jobs.csv").write_text("job_id\n")
    (tmp_path / "cut.duckdb").write_bytes(write(tmp_path / "later.duckdb").read_bytes()[:20_000])
    edit(tmp_path / "later.duckdb", "update settings set value = '99' where name = 'format_version'")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for name, message in [
        ("jobs.csv", "not a DuckDB file"),
        ("cut.duckdb", "cannot be carried over"),
        ("later.duckdb", 'format "99"'),
        (".", "not a file"),
        ("why?.duckdb", "question mark"),
        ("nowhere/plan.duckdb", "folder does not exist"),
    ]:
        with pytest.raises(InputError, match=message):
            write(tmp_path / name)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before

"""`engine query`, and the ways in which any command can end badly."""

import json
import shutil
import signal
import subprocess
from decimal import Decimal
from pathlib import Path

import duckdb
import pytest

from engine import examples
from tests.cli.running import run, start
from tests.store.plans import BERLIN, files, marked, marks, write
from tests.support.systems import not_on_windows

VALUES = """select 123456789012.123456 as exact, 100.000 as round, 0.0 as zero, '007' as id, null as nothing,
    timestamptz '2027-07-05 06:00:00+00' as start_at, true as flag, [1, 2] as list, 'inf'::double as far"""
ENDLESS = "select i from range(1000000000000) t(i)"


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return write(tmp_path_factory.mktemp("query") / "plan.duckdb", marked("E"), BERLIN)


def test_a_table_lines_up_and_obeys_no_control_characters(db):
    sql = "from (values ('旋盤', 1.50), ('a' || chr(27) || chr(10), -20), (null, null)) t(id, n)"
    assert run("query", sql, "--db", db).stdout.splitlines() == [
        "id         n",
        "-------  ---",
        "旋盤     1.5",
        r"a\x1b\n  -20",
        "",
    ]


def test_csv_is_exact(db):
    assert run("query", VALUES, "--db", db, "--format", "csv").stdout.splitlines() == [
        "exact,round,zero,id,nothing,start_at,flag,list,far",
        '123456789012.123456,100,0,007,,2027-07-05 08:00:00+02,true,"[1, 2]",inf',
    ]


def test_json_is_exact(db):
    [row] = json.loads(run("query", "-", "--db", db, "--format", "json", input=VALUES).stdout, parse_float=Decimal)
    exact = Decimal("123456789012.123456")
    assert list(row.values()) == [exact, 100, 0, "007", None, "2027-07-05T08:00:00+02:00", True, [1, 2], "inf"]


@pytest.mark.parametrize(
    ("sql", "rows"),
    [
        ("from jobs limit 0", []),
        ("select 1 as a, 2 as a, 3 as a_1", [{"a": 1, "a_2": 2, "a_1": 3}]),
        (
            "select 0.5::decimal(6, 6) as a, 0::decimal(6, 6) as b, -0.5::decimal(6, 6) as c",
            [{"a": 0.5, "b": 0, "c": -0.5}],
        ),
        ("create temp table t as select 1 as a; from t; -- done", [{"a": 1}]),
        ("from range(5000) t(i) order by i desc", [{"i": i} for i in reversed(range(5000))]),
    ],
)
def test_json_of_any_shape(db, sql, rows):
    assert json.loads(run("query", sql, "--db", db, "--format", "json").stdout) == rows


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("delete from jobs", "cannot change the plan"),
        ("drop table schedule", "cannot change the plan"),
        ("from shedule", "The tables are allocations, alternatives, "),
        ("selec 1", "syntax error"),
        ("select 'a'::integer", "Conversion Error"),
        (" -- nothing", "The query is empty"),
    ],
)
def test_a_bad_query_is_explained(db, sql, message):
    result = run("query", sql, "--db", db, code=2)
    assert message in result.stderr and not result.stdout
    assert marks(db) == {"E"}


WRITES = [
    "use memory; detach plan; attach '{plan}' as p; delete from p.schedule",
    "use memory; detach plan; ATTACH /* it */ DATABASE IF NOT EXISTS plan.duckdb AS p; delete from p.schedule",
    "use memory; attach or replace ':memory:' as plan; attach ('./plan' || '.duckdb') as p; delete from p.schedule",
    "copy jobs to '{plan}' (format csv)",
    'copy (select 1 as "to") to plan.duckdb',
    'copy jobs (job_id) to "out/../plan.duckdb" with (format csv)',
    "copy jobs to 'plan.duckdb.wal'",
    "copy jobs to 'second name.csv'",
    "copy jobs to '.' (format csv, partition_by element_id, overwrite)",
    "set variable place = 'plan.duckdb'; copy jobs to (getvariable('place'))",
    "explain analyze copy jobs to $$plan.duckdb$$",
    "prepare later as copy jobs to 'plan.duckdb'; execute later",
    "with done as (copy jobs to 'plan.duckdb') select 1",
    "set log_query_path = 'plan.duckdb'; select 1",
    "pragma profiling_output = 'plan.duckdb'",
]


@pytest.mark.parametrize("sql", WRITES)
def test_no_statement_writes_to_the_plan(db, tmp_path, monkeypatch, sql):
    monkeypatch.chdir(tmp_path)
    plan = shutil.copy(db, tmp_path / "plan.duckdb")
    (tmp_path / "out").mkdir()
    (tmp_path / "second name.csv").hardlink_to(plan)
    assert "cannot change the plan" in run("query", sql.format(plan=plan), code=2).stderr
    assert plan.read_bytes() == db.read_bytes() and files(tmp_path) == ["out", "plan.duckdb", "second name.csv"]


@pytest.mark.parametrize(
    "sql",
    [
        "copy (select 1) to 'results/schedule/part-0.parquet'",
        "copy schedule to 'results' (format parquet, partition_by job_id, overwrite)",
        "copy schedule to 'results/mine.csv'",
        "export database 'results'",
        "export database memory to 'results/schedule' (format parquet)",
        "attach 'results/schedule/mine.duckdb'",
    ],
)
def test_no_statement_writes_to_a_folder_of_results(tmp_path, monkeypatch, sql):
    monkeypatch.chdir(tmp_path)
    part = tmp_path / "results" / "schedule" / "part-0.parquet"
    part.parent.mkdir(parents=True)
    duckdb.connect().execute(f"copy (select 'J' as job_id, 1 as unit) to '{part}'")
    before = part.read_bytes()
    assert "cannot change the plan" in run("query", sql, "--db", "results", code=2).stderr
    assert part.read_bytes() == before and len(list(tmp_path.rglob("*"))) == 3


def test_a_query_may_read_and_write_the_users_own_files(db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(db, "plan.duckdb")
    script = """
        copy (select job_id, 'plan.duckdb; é' as copy from jobs) to 'mine.csv';  -- a comment; with a semicolon
        copy jobs to '.' (format csv, partition_by element_id, overwrite_or_ignore);
        attach 'other.duckdb'; set threads = 1; create table other.kept as from 'mine.csv';
        pivot other.kept on job_id using min(copy)"""
    assert run("query", script, "--format", "csv").stdout == "J0\nplan.duckdb; é\n"
    assert files(tmp_path) == ["element_id=E", "mine.csv", "other.duckdb", "plan.duckdb"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_piped_sql_and_csv_keep_every_character_and_line_break(db, encoding):
    sql = "select 'Фреза' || chr(10) || chr(13) || chr(10) as id".encode(encoding)
    with start("query", "-", "--db", db, "--format", "csv", stdin=subprocess.PIPE, text=False) as child:
        assert child.communicate(sql, timeout=60)[0] == 'id\n"Фреза\n\r\n"\n'.encode()


def test_rows_are_streamed_until_the_reader_leaves(db):
    with start("query", ENDLESS, "--db", db, "--format", "csv") as child:
        assert child.stdout.readline() == "i\n"
        child.stdout.close()
        assert (child.wait(60), child.stderr.read()) == (141, "")


@not_on_windows("sends a signal")
def test_ctrl_c_ends_quietly(db):
    with start("query", ENDLESS, "--db", db, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert (child.communicate(timeout=60)[1], child.returncode) == ("Interrupted.\n", 130)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_output_that_cannot_be_written_is_an_error(db):
    with Path("/dev/full").open("w") as full, start("query", "select 1", "--db", db, stdout=full) as child:
        assert (child.communicate(timeout=60)[1], child.returncode) == ("Error: No space left on device.\n", 2)


def test_letters_that_the_terminal_lacks_are_escaped(db):
    with start("query", "select 'é' as a", "--db", db, env={"PYTHONIOENCODING": "ascii"}) as child:
        assert child.communicate(timeout=60)[0].endswith("\\xe9\n")


def test_a_fault_of_our_own_is_not_taken_for_a_violation(tmp_path, monkeypatch):
    monkeypatch.setattr(examples, "write", lambda *_: 1 / 0)
    assert "Internal error: ZeroDivisionError" in run("example", tmp_path, code=3).stderr

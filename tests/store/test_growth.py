"""A release that starts to use a name takes nothing from a user who had it first."""

import csv
import lzma
import shutil

import duckdb
import pytest

import engine
from engine.store import catalog, open_plan, open_tables
from engine.store.relation import StoredColumn, table
from tests.store.plans import ROOT, edit

FORMAT_1 = ROOT / "fixtures" / "stored" / "format-1"
# Read as ours, this status would drop every order, and these rows would be work in progress of an unknown item.
OWN = """
    alter table orders add column status varchar default 'closed';
    create table wip as select 'W1' as work_order_id, 'no such item' as item_id, 5 as quantity;
    create view my_wip as select quantity from wip;
"""
OWN_WIP = [("W1", "no such item", 5)]


def stored(folder, name="furniture", sql=""):
    db = folder / f"{name}.duckdb"
    db.write_bytes(lzma.decompress((FORMAT_1 / f"{name}.duckdb.xz").read_bytes()))
    if sql:
        edit(db, sql)
    return db


def rows(db, query):
    with duckdb.connect(db, read_only=True) as con:
        return con.execute(query).fetchall()


@pytest.fixture
def grown(monkeypatch):
    """The catalog of a release that has added a column to an input and to a result, and a result table."""
    for name, column in (("jobs", "colour"), ("schedule", "crew")):
        relation = catalog.RELATIONS[name]
        more = (*relation.columns, StoredColumn(column, "text", "", since=2))
        monkeypatch.setitem(catalog.RELATIONS, name, relation._replace(columns=more))
    monkeypatch.setitem(catalog.RELATIONS, "visits", table("visits", "", ("start_at", "time", ""), since=2))


def test_all_that_is_newer_than_format_1_says_so(tmp_path):
    held = set(rows(stored(tmp_path), "select table_name, column_name from duckdb_columns() where not internal"))
    first = [relation for relation in catalog.RELATIONS.values() if relation.since == 1]
    declared = {(relation.name, column.name) for relation in first for column in relation.columns if column.since == 1}
    assert declared - held == set(), "Give these since=2."


def test_a_query_on_an_old_plan_may_name_all_of_the_catalog(tmp_path):
    with open_plan(stored(tmp_path, sql=OWN)) as con:
        for relation in catalog.RELATIONS.values():
            new = [column.name for column in relation.columns if max(column.since, relation.since) > 1]
            assert set(con.table(relation.name).columns) >= {column.name for column in relation.columns}
            for name in new if relation.kind == "table" else ():
                assert con.execute(f'select count("{name}") from {relation.name}').fetchall() == [(0,)]


def test_what_is_newer_than_a_plan_is_empty_even_where_the_user_has_the_name(tmp_path, grown):
    db = stored(tmp_path, sql="alter table jobs add column Colour int default 7; create table visits as select 1 as n")
    [(jobs,)] = rows(db, "select count(*) from jobs")
    with open_plan(db) as con:
        assert con.execute("select count(colour), max(rowid) + 1 from jobs").fetchall() == [(0, jobs)]
        assert con.execute("select count(crew), count(*) from schedule").fetchall() == [(0, jobs)]
        assert con.execute("select count(*), typeof(min(start_at)) from visits").fetchall() == [(0, "TIMESTAMP")]
    with open_plan(db, as_stored=True) as con:
        assert con.execute("select min(colour), min(n) from jobs, visits").fetchall() == [(7, 1)]
    assert engine.verify(db) == []


def test_an_old_folder_of_results_has_stand_ins_too(tmp_path, grown):
    with duckdb.connect(stored(tmp_path, sql="alter table jobs add column colour int default 7")) as con:
        for (name,) in con.execute("select table_name from duckdb_tables()").fetchall():
            (tmp_path / "out" / name).mkdir(parents=True)
            con.execute(f"copy {name} to '{tmp_path / 'out' / name / 'part-0.parquet'}'")
    with open_tables(tmp_path / "out") as con:
        assert con.execute("select count(colour) from jobs").fetchall() == [(0,)]
    with open_tables(tmp_path / "out", as_stored=True) as con:
        assert con.execute("select min(colour) from jobs, (from dispatch_list limit 1)").fetchall() == [(7,)]
    assert engine.verify(tmp_path / "out") == []


def test_an_old_plan_with_its_own_status_and_wip_gives_the_answers_of_one_without(tmp_path):
    (tmp_path / "plain").mkdir()
    plain, own = stored(tmp_path / "plain"), stored(tmp_path, sql=OWN)
    [(order, item)] = rows(own, "select order_id, item_id from orders order by all limit 1")
    assert engine.verify(own) == []
    assert str(engine.explain(own, order)) == str(engine.explain(plain, order))
    assert engine.promise(own, item, 1) == engine.promise(plain, item, 1)
    assert not any(engine.compare(plain, own).counts.values())
    pages = [engine.write_report(db, db.with_suffix(".html")).path.read_bytes() for db in (plain, own)]
    assert pages[0] == pages[1]
    assert engine.export_plan(own, tmp_path / "out").rows == engine.export_plan(plain, tmp_path / "plain" / "out").rows
    with (tmp_path / "out" / "orders.csv").open(encoding="utf-8-sig") as file:
        assert {row["status"] for row in csv.DictReader(file)} == {"closed"}
    assert engine.export_plan(own, tmp_path / "mine.csv", tables=["wip"]).rows == {"wip": 1}


def test_an_old_plant_and_plan_with_their_own_status_and_wip_lose_nothing(tmp_path):
    plant = shutil.copytree(FORMAT_1 / "furniture", tmp_path / "plant")
    header, *lines = (plant / "orders.csv").read_text().splitlines()
    (plant / "orders.csv").write_text("\n".join([f"{header},status", *(f"{line},gold" for line in lines)]))
    (plant / "wip.csv").write_text("note,owner\nsand the jig,stores\n")
    db = stored(tmp_path, sql=OWN)
    jobs = rows(db, "select job_id from jobs order by all")
    first, again = engine.solve(plant, db), engine.solve(db=db)
    assert rows(db, "select job_id from jobs order by all") == jobs
    assert rows(db, "select status, count(*) from orders group by all") == [("gold", len(lines))]
    assert rows(db, "from wip") == OWN_WIP and rows(db, "from my_wip") == [(5,)]
    assert engine.verify(db) == []
    assert any(each.startswith("wip.csv") for each in first.warnings)
    told = [sum("stored as engine_wip" in each for each in plan.warnings) for plan in (first, again)]
    assert told == ["wip" in catalog.RELATIONS, 0]


def test_the_users_wip_is_no_input_when_an_old_plan_is_solved_from_its_own_tables(tmp_path):
    db = stored(tmp_path, sql=OWN.replace("'closed'", "'gold'"))
    [(jobs,)] = rows(db, "select count(*) from jobs")
    assert engine.solve(db=db).summary.jobs == jobs
    assert rows(db, "from wip") == OWN_WIP


def test_ours_gives_way_until_the_user_renames_theirs(tmp_path):
    db, plant = tmp_path / "plan.duckdb", FORMAT_1 / "furniture"
    engine.load(plant, db)
    edit(db, "create table Schedule as select 1 as n; create view pegging as from Schedule")
    edit(db, "create table engine_schedule (n int)")
    plan = engine.solve(plant, db)
    assert [each.partition(". ")[2] for each in plan.warnings if each.startswith("Your own")] == [
        "The plan's schedule is stored as engine_schedule_2, until you rename yours.",
        "The plan's pegging is stored as engine_pegging, until you rename yours.",
    ]
    jobs = plan.summary.jobs
    assert rows(db, "from pegging") == [(1,)] and rows(db, "select count(*) from dispatch_list") == [(jobs,)]
    assert engine.verify(db) == [] and not any(engine.compare(db, db).counts.values())
    assert engine.write_report(db, tmp_path / "plan.html").size > 0
    assert engine.export_plan(db, tmp_path / "out").rows["schedule"] == jobs

    edit(db, "drop view pegging; alter table Schedule rename to mine")
    engine.solve(db=db)
    assert rows(db, "select count(*) from schedule") == [(jobs,)] and rows(db, "from mine") == [(1,)]
    assert rows(db, "select name from (show tables) where name like 'engine%'") == [("engine_schedule",)]

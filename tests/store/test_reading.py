"""Opening a plan."""

import duckdb
import pytest

from engine.store import open_plan, open_tables, reference
from loaders import InputError
from tests.store.plans import ROOT, edit, write


def test_what_is_no_readable_plan_is_named(tmp_path):
    (tmp_path / "text").write_text("hello")
    edit(tmp_path / "other", "create table settings (colour varchar)")
    edit(write(tmp_path / "later"), "update settings set value = '99' where name = 'format_version'")
    (tmp_path / "cut").write_bytes(write(tmp_path / "loaded", results=[]).read_bytes()[:20_000])
    for name, message in [
        ("missing", "no such plan"),
        ("text", "not a DuckDB file"),
        ("other", "not a plan"),
        ("later", "Upgrade engine"),
        ("cut", "cannot be opened"),
        ("loaded", "no schedule yet"),
    ]:
        with pytest.raises(InputError, match=f"{name}: .*{message}"):
            open_plan(tmp_path / name, solved=True)
    assert not (tmp_path / "missing").exists()


def test_a_plan_is_opened_read_only_under_its_usual_name(tmp_path):
    edit(write(tmp_path / "week.duckdb"), "create view mine as select count(*) from week.main.jobs")
    with open_plan(tmp_path / "week.duckdb") as con:
        assert con.execute("from mine").fetchall() == [(0,)]
        with pytest.raises(duckdb.Error, match="read-only"):
            con.execute("delete from jobs")


def test_a_folder_of_results_opens_as_tables(tmp_path):
    with pytest.raises(InputError, match="holds no results"):
        open_tables(tmp_path)
    parts = {
        "schedule/part-0": "select timestamptz '2027-01-04 07:00:00+00' as start_at",
        "schedule/part-1": "select timestamptz '2027-07-05 06:00:00+00' as start_at",
        "settings/part-0": "select 'timezone' as name, 'Europe/Berlin' as value",
        "_temporary/part-0": "select 1",
    }
    for name, query in parts.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        duckdb.connect().execute(f"copy ({query}) to '{tmp_path / name}.parquet'")
    (tmp_path / "schedule" / "_SUCCESS").touch()
    with open_tables(tmp_path) as con:
        assert con.execute("show tables").fetchall() == [("schedule",), ("settings",)]
        assert con.execute("select hour(start_at) from schedule").fetchall() == [(8,), (8,)]


def test_the_reference_page_is_current():
    assert (ROOT / "docs" / "tables.md").read_text(encoding="utf-8") == reference.page(), "Run: make docs"

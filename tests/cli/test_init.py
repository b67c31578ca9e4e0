"""`engine init`."""

import tomllib

import pytest

import engine
from tests.cli.running import lines, run
from tests.loaders.plants import clean

EXPORTS = {
    "week 9.csv": 'Job No,Part No,Qty,Due Date,"Customer ""PO"""\nJ1,Shelf,5,2027-03-05 14:00,x\n',
    "Machines.csv": "Machine,Capacity\nDrill,2\n",
    "Routing.csv": "Part No,Op,Machine,Time (min),Setup\nShelf,10,Drill,3,jig\n",
    "Parts.csv": "Part No,Lead Time\nPeg,2\n",
    "BOM.csv": "Level,Part No,Qty\n0,Shelf,1\n1,Peg,4\n",
}


def exports(folder, **changes):
    for name, text in (EXPORTS | changes).items():
        if text:
            (folder / name).write_text(text)
    return folder


def test_its_guesses_take_an_export_to_a_plan(tmp_path):
    shown = lines(run("init", exports(tmp_path)).stdout)
    assert {
        "week 9.csv is read as orders (a guess)",
        "Time (min) run_time, in minutes (a guess)",
        "Lead Time lead_time, in days (a guess)",
        "Capacity not used; might be units",
    } <= {line.partition(" or ")[0] for line in shown}
    assert shown[-1].startswith("To plan it: engine solve")
    settings = tomllib.loads((tmp_path / "plant.toml").read_text(encoding="utf-8"))
    assert settings["own_columns"] == ['Customer "PO"'] and "setup_time" not in settings["columns"]["routings"]
    plan = engine.solve(tmp_path, now="2027-03-01")
    assert plan.sql("select duration from jobs order by 1").fetchall() == [(15,), (2 * 1440,)]
    assert {each.name for each in plan.warnings} == {"unused-columns:elements", "own-column:routings", "indented-bom"}


@pytest.mark.parametrize(
    "bom",
    [
        "Level,Part Number,Qty,Material\n0,Shelf,1,\n1,Peg,4,beech\n",
        "ITEM NO.,PART NUMBER,QTY.\n0,Shelf,1\n1,Peg,4\n",
        "Product,Quantity,Unit of Measure,BoM Lines/Component,BoM Lines/Quantity\nShelf,2,kg,Peg,8\n",
    ],
)
def test_what_it_writes_keeps_the_reading_that_it_shows(tmp_path, bom):
    run("init", exports(tmp_path, **{"BOM.csv": bom}))
    rows = clean(tmp_path).rows("select parent_id, component_id, quantity / coalesce(per, 1), unit from bom")
    assert rows == [("Shelf", "Peg", 4, None)]


def test_it_replaces_no_file_and_shows_what_to_add(tmp_path):
    shown = run("init", exports(tmp_path, **{"plant.toml": "# mine"})).stdout
    assert (tmp_path / "plant.toml").read_text() == "# mine"
    assert 'orders = "week 9.csv"' in shown and "The table orders is missing" in shown


def test_it_says_what_is_missing(tmp_path):
    shown = run("init", exports(tmp_path, **{"Machines.csv": None, "Routing.csv": "Part,Op,Machine\nShelf,1,D"})).stdout
    assert "The table elements is missing" in shown and "The column run_time is missing" in shown


def test_a_sample_is_as_it_was_after_it(tmp_path):
    run("example", tmp_path, "--name", "furniture-workbook")
    run("init", tmp_path / "furniture.xlsx")
    assert tomllib.loads((tmp_path / "plant.toml").read_text()) == {}
    assert engine.load(tmp_path, tmp_path / "plan.duckdb") == []
    assert "This is a plan" in run("init", tmp_path / "plan.duckdb", code=2).stderr
    assert "no such file" in run("init", tmp_path / "gone", code=2).stderr


@pytest.mark.parametrize(("header", "minutes"), [("Current Op", 3), ("Op Seq No", 3), ("Whereabouts", 9 + 5)])
def test_the_step_of_a_work_order_is_read_or_missed_aloud(tmp_path, header, minutes):
    """2 of 5 are through step 20. Taken for step 10, that leaves 3 to drill and all 5 for step 20."""
    routing = "Part No,Op,Machine,Time (min)\nShelf,10,Drill,3\nShelf,20,Drill,1\n"
    wip = f"WO,Part No,Qty,{header},Qty Complete\nW,Shelf,5,20,2\n"
    run("init", exports(tmp_path, **{"Routing.csv": routing, "wip.csv": wip}))
    plan = engine.solve(tmp_path, now="2027-03-01")
    assert plan.sql("select sum(duration) from jobs where job_id like 'W/%'").fetchall() == [(minutes,)]
    about_wip = {each.name for each in plan.warnings if "wip" in each.name}
    assert about_wip == ({"unused-columns:wip", "wip-without-steps"} if header == "Whereabouts" else set())

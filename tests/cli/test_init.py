"""`engine init`."""

import tomllib

import pytest

import engine
from tests.cli.running import lines, run
from tests.loaders.plants import clean, shop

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


def test_a_sample_gains_only_the_target(tmp_path):
    run("example", tmp_path, "--name", "furniture-workbook")
    run("init", tmp_path / "furniture.xlsx")
    assert tomllib.loads((tmp_path / "plant.toml").read_text()) == {"on_time_target": "95%"}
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


def after_init(folder, **tables):
    """The plan of a small shop with these tables, by the plant.toml that `init` writes for it."""
    (shop(folder, **tables) / "plant.toml").unlink()
    assert "To plan it" in run("init", folder).stdout
    return engine.solve(folder, now="2027-03-01")


def test_it_silences_only_what_cannot_change_a_plan(tmp_path):
    plan = after_init(
        tmp_path,
        orders="order_id,item_id,quantity,due,Customer,Not Before,Customer Date\nO,Shelf,5,2027-03-05 14:00,X,1,2",
        routings="item_id,step,element_id,run_time,setup_hours_per_batch,Tool Name,Notes\nShelf,10,Drill,3,0.5,Jig,-",
    )
    unused = [each.partition("does not use ")[2].partition(". ")[0] for each in plan.warnings]
    assert unused == ['"Not Before", "Customer Date"', '"Tool Name"']
    assert plan.sql("select duration from jobs").fetchall() == [(45,)]


def test_a_step_does_not_vanish_in_silence_after_it(tmp_path):
    routings = "item_id,step,element_id,run_time,Description\nShelf,1,Drill,3,Bore\nShelf,1,Saw,3,Cut"
    plan = after_init(tmp_path, elements="element_id\nDrill\nSaw", shifts=None, routings=routings)
    assert [each.name for each in plan.warnings] == ["unlike-alternatives"]


BOUGHT = {"bom": "parent_id,component_id,quantity\nShelf,Shelf-peg,4"}


@pytest.mark.parametrize(
    ("file", "text", "advice"),
    [
        ("parts", "PN,Item\nShelf-peg,bought\nShelf,made", 'put items = "parts.csv" under [tables]'),
        ("list 7", "Nr,Was\n1,Shelf-peg\n2,Glue", 'list 7.csv has "Shelf-peg" in its column "Was", but is not used'),
        ("items", "Code,Label\n1,Shelf-peg\n2,Glue", 'put item_id = "Label" under [columns.items]'),
        ("items", "Nom\nShelf-peg\nPart\nGlue", 'put item_id = "Nom" under [columns.items]'),
    ],
)
def test_the_ids_are_in_the_column_whose_values_the_other_tables_have(tmp_path, file, text, advice):
    said = run("solve", shop(tmp_path, **BOUGHT, **{file: text}), "--db", tmp_path / "plan.duckdb", code=2).stderr
    assert advice in said and "Did you mean" not in said
    plan = after_init(tmp_path, **BOUGHT, **{file: text})
    assert plan.sql("select item_id, quantity from purchases").fetchall() == [("Shelf-peg", 20)]


def test_a_part_is_never_taken_for_a_slip_of_its_parent(tmp_path):
    said = run("solve", shop(tmp_path, **BOUGHT), "--db", tmp_path / "plan.duckdb", code=2).stderr
    assert "must be listed in items.csv.\n" in said


@pytest.mark.parametrize(
    "routings",
    [
        "item_id,element_id,run_time\nShelf,Drill,3\nShelf,Drill,1",
        "Part,Operation,Machine,Cycle Time\nShelf,Bore,Drill,3\n,Ream,Drill,1",
    ],
)
def test_it_numbers_the_steps_with_a_query(tmp_path, routings):
    plan = after_init(tmp_path, routings=routings)
    assert plan.sql("select step, run_time from routings").fetchall() == [(10, 3), (20, 1)]


@pytest.mark.parametrize("name", ["Due", "Delivery", "Wanted on Site", 'Customer\'s ""Wish""'])
def test_it_joins_a_date_and_a_time_with_a_query(tmp_path, name):
    plan = after_init(
        tmp_path, orders=f'order_id,item_id,quantity,"{name} Date","{name} Time"\nO,Shelf,5,2027-03-05,1:30 PM'
    )
    assert plan.sql("select cast(due as varchar) from orders").fetchall() == [("2027-03-05 13:30:00",)]
    assert plan.warnings == []


@pytest.mark.parametrize("ordered", ["Shelf", "S1", "[S1] Shelf"])
def test_it_finds_odoos_products_by_code_or_by_name(tmp_path, ordered):
    files = {
        "mrp.workcenter": "code,name\nD,Drill",
        "mrp.routing.workcenter": "name,workcenter_id,time_cycle_manual,bom_id\nBore,Drill,3,Rev 2: [S1] Shelf",
        "product.template": "name,default_code\nShelf,S1\nPeg,",
        "orders": f"order_id,item_id,quantity,due\nO,{ordered},5,2027-03-05 14:00\nP,Peg,1,2027-03-05 14:00",
    }
    if ordered == "S1":
        files["product.template"] += "Peg"
    plan = after_init(tmp_path, elements=None, routings=None, shifts=None, **files)
    assert plan.sql("select duration from jobs where element_id = 'Drill'").fetchall() == [(15,)]
    assert tomllib.loads((tmp_path / "plant.toml").read_text())["system"] == "Odoo"


def test_it_names_no_system_under_which_another_file_would_be_read_otherwise(tmp_path):
    routings = "Product,Operations/Work Center,Operations/Manual Duration\nShelf,Drill,3"
    orders = "Order,Part,Qty,Due Date,Status\nO,Shelf,5,2027-03-05 14:00,draft"
    assert after_init(tmp_path, routings=routings, orders=orders).sql("select duration from jobs").fetchall() == [(15,)]
    assert '# system = "Odoo"' in (tmp_path / "plant.toml").read_text()


def test_one_export_of_bills_is_both_bom_and_routings(tmp_path):
    bom = (
        "ID,Item,Quantity,Item Code (Items),Qty (Items),Workstation (Operations),Operation Time (Operations)\n"
        "B1,Shelf,1,Side,2,Drill,6\n,,,,,Drill,1\nB2,Side,1,Peg,4,,"
    )
    shop(tmp_path, bom=bom, routings=None, items="item_id\nPeg")
    assert "unread-lines:routings" in {each.name for each in engine.solve(tmp_path).warnings}
    plan = after_init(tmp_path, bom=bom, routings=None)
    assert plan.sql("select duration from jobs where element_id = 'Drill' order by 1").fetchall() == [(5,), (30,)]
    assert plan.sql("select quantity from purchases").fetchall() == [(40,)]
    assert not [each for each in plan.warnings if each.name.startswith(("unused", "unread"))]


def test_a_column_that_names_another_item_is_not_the_id(tmp_path):
    plan = after_init(tmp_path, stock="Item,Qty,Used in\nPeg,50,Shelf")
    assert plan.sql("select item_id, quantity from work_orders").fetchall() == [("Shelf", 5)]


def test_an_order_names_its_item_in_the_column_that_the_routings_know(tmp_path):
    plan = after_init(tmp_path, orders="Order,Item,PN,Qty,Due Date\nO,furniture,Shelf,5,2027-03-05 14:00")
    assert plan.sql("select item_id, quantity from work_orders").fetchall() == [("Shelf", 5)]


def test_it_does_not_number_the_steps_against_a_column_that_may_hold_them(tmp_path):
    shop(tmp_path, routings="Item,Nr,Machine,Run Time\nShelf,20,Drill,1\nShelf,10,Drill,3")
    shown = run("init", tmp_path).stdout
    assert "[queries" not in shown and "The column step is missing" in shown

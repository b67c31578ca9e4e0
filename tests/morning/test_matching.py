"""A lot that has become a work order, or has got another id, is still the same lot."""

import engine
from tests.support.plants import Plant, solve

BOXES = Plant(
    elements=["Saw", "Bench"],
    routings=[("BOX", 10, "Saw", 1), ("BOX", 20, "Bench", 1)],
    orders=[("SO1", "BOX", 4, 20), ("SO2", "BOX", 4, 40)],
    now=0,
)


def previous_ids(old, new, folder):
    """Of the jobs that have another id than before, or are new."""
    solve(old, db=folder / "old.duckdb")
    rows = solve(new, db=folder / "new.duckdb", previous=folder / "old.duckdb").rows("job_changes")
    return {row["job_id"]: row["previous_job_id"] for row in rows if row["job_id"] != row["previous_job_id"]}


def test_a_work_order_is_the_lot_that_it_stands_for_in_a_replan_and_in_diff(tmp_path):
    wip = [{"work_order_id": "WO7", "item_id": "BOX", "quantity": 4, "step": 20, "order_id": "SO2"}]
    assert previous_ids(BOXES, BOXES.but(wip=wip), tmp_path) == {"WO7/20": "SO2/BOX/20"}
    found = engine.compare(tmp_path / "old.duckdb", tmp_path / "new.duckdb")
    assert [(row["job_id"], row["change"]) for row in found.jobs] == [("WO7/10", "removed")]


def test_the_rest_of_a_need_is_a_new_lot_although_it_has_the_old_id(tmp_path):
    assert previous_ids(BOXES, BOXES.but(wip=[("WO7", "BOX", 3)]), tmp_path) == {
        "WO7/10": "SO1/BOX/10",
        "WO7/20": "SO1/BOX/20",
        **dict.fromkeys(["SO1/BOX/10", "SO1/BOX/20", "SO1/BOX/ship"]),
    }


def test_an_orders_later_line_keeps_its_lot_when_the_first_leaves_the_export(tmp_path):
    old = BOXES.but(orders=[("SO1", "BOX", 4, 20), ("SO1", "BOX", 4, 40)])
    assert previous_ids(old, old.but(orders=old.orders[1:]), tmp_path) == {
        f"SO1/BOX/{step}": f"SO1#2/BOX/{step}" for step in (10, 20)
    }


def test_an_order_with_another_date_or_quantity_keeps_its_lot(tmp_path):
    assert previous_ids(BOXES, BOXES.but(orders=[("SO1", "BOX", 4, 25), ("SO2", "BOX", 5, 40)]), tmp_path) == {}


def test_the_job_that_completes_a_branched_lot_goes_with_its_lot(tmp_path):
    branch = {"item_id": "BOX", "step": 20, "element_id": "Bench", "run_time": 1, "after": "-"}
    old = BOXES.but(routings=[BOXES.routings[0], branch])
    new = old.but(wip=[{"work_order_id": "WO7", "item_id": "BOX", "quantity": 4, "order_id": "SO2"}])
    assert previous_ids(old, new, tmp_path) == {f"WO7/{part}": f"SO2/BOX/{part}" for part in (10, 20, "done")}
    assert engine.compare(tmp_path / "old.duckdb", tmp_path / "new.duckdb").jobs == []

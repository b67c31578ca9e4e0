"""What explain, the views and the export say of operators, loads and overlap."""

import pytest

import engine
from tests.answers import test_chains
from tests.floor.test_cases import shop, step, two_jobs
from tests.support.plants import at, element, job, solve
from tests.support.random_floors import floor
from tests.support.random_plants import seeds


def reasons(result):
    return {row["job_id"]: (row["reason"], row["other_job"], row["resource_id"]) for row in result.rows("reasons")}


def said(result, name):
    return str(engine.explain(result.plan, name))


def staggered(*given, **changes):
    """Job b is due an hour after a, so a goes first."""
    return two_jobs(*given, products=[("A", "a", at("Mon 15:30")), ("B", "b", at("Mon 16:00"))], **changes)


def test_a_job_makes_way_for_the_next_user_of_its_operator():
    result = solve(staggered())
    assert reasons(result) == {"a": ("resource", "b", "operator"), "b": ("due date", None, None)}
    assert "b then needs operator, which this job holds." in said(result, "a")
    assert [(row["element_id"], row["busy"], row["jobs"]) for row in result.rows("bottlenecks")] == [
        *(("operator", 8, 2), ("M1", 4, 1), ("M2", 4, 1))
    ]


def test_a_setter_moves_on_while_the_job_runs():
    result = solve(staggered("setup", 1))
    [first, _] = engine.explain(result.plan, "a").steps
    assert (first["work"], first["overlap"], first["to_at"]) == (4, -3, at("Mon 12:00"))
    assert [row["resources"] for row in result.rows("dispatch_list") if not row["is_resource"]] == [
        "operator (setup)"
    ] * 2
    assert [row["busy"] for row in result.rows("element_load") if row["element_id"] == "operator"] == [2]


def test_a_late_job_waits_for_the_operator():
    result = solve(two_jobs(products=[("A", "a", at("Mon 12:00"), 1), ("B", "b", at("Mon 13:00"), 2)]))
    assert "- Work waits for operator, which is taken for 4 h by 1 earlier job." in said(result, "B")
    assert "b waits for operator" in said(result, "B")


def test_a_job_goes_with_its_load_which_counts_once():
    plant = shop(
        [element("oven", batch_capacity=2)],
        jobs=[job("a", "oven", 4), job("b", "oven", 4)],
        products=[("A", "a", at("Mon 13:00")), ("B", "b", at("Mon 14:00"))],
    )
    result = solve(plant)
    assert reasons(result) == {"a": ("due date", None, None), "b": ("load", "a", None)}
    assert "b goes with load 1 of oven, and so with a." in said(result, "b")
    assert [(row["busy"], row["available"]) for row in result.rows("element_load")] == [(4, 8)]


def test_an_overlapping_successor_holds_the_step_before():
    routings = [step(10, "M1", 0.06, transfer_batch=10), step(20, "M2", 0.06)]
    result = solve(shop(["M1", "M2"], routings=routings, orders=[("O", "A", 100, at("Mon 16:00"))]))
    assert reasons(result)["O/A/10"] == ("overlap", "O/A/20", None)
    assert "12 h of work, less 5 h 24 min of overlap" in said(result, "O")


def test_a_bake_that_cannot_pause_ends_with_the_shift():
    plant = shop([element("oven", can_pause="no")], jobs=[("a", "oven", 6)], products=[("P", "a", at("Tue 10:00"))])
    result = solve(plant)
    assert reasons(result) == {"a": ("shift end", None, "oven")}
    assert "oven cannot pause a job" in said(result, "P")


def test_a_stored_plan_with_resources_is_exported_checked_and_solved_again(tmp_path):
    plant = shop(["M", "Ann"], routings=[step(10, "M", 2)], orders=[("O", "A", 1, at("Mon 16:00"))])
    db = tmp_path / "plan.duckdb"
    engine.solve(plant.but(step_resources=[("A", 10, "Ann")]).write(tmp_path / "plant"), db)
    assert engine.verify(db) == []
    engine.export_plan(db, tmp_path / "out")
    assert (
        (tmp_path / "out" / "resource_use.csv").read_text("utf-8-sig").splitlines()[1].startswith("O/A/10,Ann,1,all,")
    )
    again = engine.solve(db=db)
    assert again.sql("select job_id, element_id from resource_use").fetchall() == [("O/A/10", "Ann")]
    assert again.warnings == []


@pytest.mark.parametrize("seed", seeds(10))
def test_steps_add_up_and_the_view_agrees(seed):
    test_chains.check(floor(seed))

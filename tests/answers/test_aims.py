"""What a planner is told of changeover time, weights and later choices."""

from decimal import Decimal

import duckdb
import pytest

import engine
from engine.cli.summary import describe
from tests.support.plants import Plant, alternative, at, element, job, product, resource, solve

COLOURS = [("M", "W", "B", 3), ("M", "B", "W", 2)]

# M and Ann are taken until 20, so `a` runs on <N> with Bob from 0 to 4. A is 2 late. M changes over once, for 3.
CHOOSY = Plant(
    now=0,
    elements=["M", "<N>", "Ann", "Bob"],
    jobs=[job("w", "M", 20, fixed_start=0, family="W"), job("b", "M", 1, family="B"), job("a", "M", 2)],
    alternatives=[alternative("a", "<N>", 4, preference=2)],
    job_resources=[
        resource("w", "Ann"),
        resource("a", "Ann", role="setter"),
        resource("a", "Bob", role="setter", preference=2),
    ],
    products=[("W", "w", 20), ("B", "b", 30), product("A", "a", 2, late_weight=2.5)],
    setups=COLOURS,
)


def due_at(*jobs, **tables):
    """Each is a job, and the due date of its own product."""
    products = [(each["job_id"].upper(), each["job_id"], due) for each, due in jobs]
    return Plant(**{"elements": ["M"], "setups": COLOURS} | tables, jobs=[each for each, _ in jobs], products=products)


def paint(name, due, element_id="M", **columns):
    return job(name, element_id, 1, family=name[0].upper(), **columns), due


def told(result, **figures):
    result.plan.summary.update(figures)
    return " ".join(describe(result.plan, "plan.duckdb").split())


OVEN = [element("M", batch_capacity=2)]
SHARED = [element("M", equipment_id="E"), element("N", equipment_id="E")]


@pytest.mark.parametrize(
    ("plant", "total"),
    [
        (due_at(paint("w", 10), paint("b", 20), setups=[]), 0),
        (due_at(paint("w1", 10), paint("b", 20), paint("w2", 30, release=29)), 5),
        (due_at(paint("w", 10), (job("plain", "M", 1), 15), paint("b", 20)), 0),
        (due_at(paint("w", 10), (job("none", "M", 0), 15), paint("b", 20)), 3),
        (due_at(paint("w", 10), elements=[element("M", last_family="B")]), 2),
        (due_at(paint("w", 10, fixed_start=0), elements=[element("M", last_family="B")], now=0), 0),
        (due_at(paint("w1", 10), paint("w2", 10), elements=[element("M", last_family="B", units=2)], now=7), 4),
        (due_at(paint("w", 10), paint("b1", 20, release=19), paint("b2", 20, release=19), elements=OVEN), 3),
        (due_at(paint("w", 10, "N"), paint("b", 20), elements=SHARED), 3),
    ],
    ids=["none", "two", "no family", "no duration", "last family", "under way", "units", "load", "equipment"],
)
def test_the_total_changeover(plant, total):
    assert solve(plant).summary.total_changeover == total


def test_a_changeover_across_a_night_counts_its_working_time():
    hours = {"elements": [element("M", calendar_id="day")], "shifts": [("day", "Mon-Fri", "08:00", "16:00")]}
    result = solve(due_at(paint("w", at("Mon 12:00")), paint("b", at("Tue 10:00")), time_unit="hours", **hours))
    assert result.schedule["b"]["setup_start_at"] == at("Mon 14:00")
    assert result.summary.total_changeover == 3
    assert "total changeover 3 h" in told(result)


def test_the_weighted_lateness_leaves_out_stock():
    weights = {"A": 2.5, "B": None, "C": 0}
    products = [product(name, "a", 1, late_weight=weight) for name, weight in weights.items()]
    products.append(product("S", "a", 1, late_weight=9, for_stock=True))
    summary = solve(Plant(now=0, elements=["M"], jobs=[("a", "M", 4)], products=products)).summary
    assert (summary.total_lateness, summary.weighted_lateness) == (9, Decimal("10.5"))


def test_the_totals_name_what_the_plant_has():
    said = told(solve(CHOOSY))
    assert "total lateness 2 weighted lateness 5 " in said
    assert "total changeover 3 on a later choice 1 job " in said
    plain = told(solve(due_at(paint("w", 0), now=0)))
    assert not any(word in plain for word in ("weighted", "changeover", "choice"))


def test_much_changeover_time_points_to_the_objective():
    result = solve(due_at(paint("w", 10), paint("b", 20)))
    assert "Only the first start is optimal" in told(result)
    assert "Changeovers take 60% of the busy time of their machines. Add --objective changeover" in told(result)
    assert "--objective" not in told(result, total_changeover=Decimal("0.2"))
    aimed = told(result, total_changeover=Decimal(3), objective="changeover", optimal=False)
    assert "--objective" not in aimed and "optimal" not in aimed
    assert "Add --improve 10, or give it more time, to search for less." in aimed
    assert "The changeover time is optimal" in told(result, total_changeover=Decimal(0), optimal=True)


def test_the_least_total_lateness_proves_nothing_of_the_weighted():
    plant = Plant(now=0, elements=["M"], jobs=[("a", "M", 2), ("b", "M", 2)])
    said = told(solve(plant.but(products=[("A", "a", 2), product("B", "b", 2, late_weight=3)])))
    assert "Another plan may have less weighted lateness." in said and "No plan has less" not in said
    assert "No plan has less total lateness." in told(solve(plant.but(products=[("A", "a", 2), ("B", "b", 2)])))


def test_explain_names_the_weight_and_the_first_choices():
    plan = solve(CHOOSY).plan
    said = str(engine.explain(plan, "A"))
    assert "Its late_weight is 2.5, so within its priority its lateness counts 2.5 times." in said
    assert "<N> is a later choice for it. The first choice is M." in said
    assert "Bob as setter is a later choice for it. The first choice is Ann." in said
    assert "choice" not in str(engine.explain(plan, "b"))


BESIDE = "It starts earlier to run beside its family W, which saves a changeover."


@pytest.mark.parametrize(
    ("objective", "due", "is_said"), [("changeover", 30, True), ("changeover", 20, False), (None, 30, False)]
)
def test_explain_says_that_a_job_is_early_beside_its_family(tmp_path, objective, due, is_said):
    """w2 runs from 10 to 11, and b from 19 to 20. Then w2 gets a later date, which may leave it room after b."""
    db = tmp_path / "plan.duckdb"
    engine.solve(due_at(paint("w1", 10), paint("w2", 11), paint("b", 20)).write(tmp_path / "plant"), db).close()
    with duckdb.connect(db) as con:
        con.execute("update summary set objective = ?", [objective])
        con.execute("update products set due = ? where job_id = 'w2'", [due])
        con.execute("update schedule set due_at = ? where job_id = 'w2'", [due])
    assert (BESIDE in str(engine.explain(db, "w2"))) == is_said
    assert BESIDE not in str(engine.explain(db, "b"))


def test_the_objective_changeover_is_summed_up_and_explained():
    """b cannot come first, as it is released at 15. So the one changeover is from w2 to b."""
    plant = due_at(paint("w1", 10), paint("b", 20, release=15), paint("w2", 30), now=0)
    result = solve(plant, objective="changeover")
    assert (result.summary.objective, result.summary.total_changeover) == ("changeover", 3)
    assert not result.summary.optimal
    assert BESIDE in str(engine.explain(result.plan, "w2"))
    assert solve(due_at(paint("w1", 10), paint("w2", 30)), objective="changeover").summary.optimal


def test_promise_and_risk_take_the_columns(tmp_path):
    routings = [{"item_id": "A", "step": 10, "element_id": name, "run_time": 2} for name in "MN"]
    routings[0]["preference"] = 2
    orders = [{"order_id": "O", "item_id": "A", "quantity": 1, "due": 20, "late_weight": 3}]
    db = tmp_path / "plan.duckdb"
    engine.solve(Plant(now=0, elements=["M", "N"], orders=orders, routings=routings).write(tmp_path / "p"), db).close()
    assert engine.promise(db, "A", 1).due == 2
    assert engine.risk(db, runs=5)

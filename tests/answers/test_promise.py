"""Promised dates: worked by hand, and kept when the order is booked."""

import json
import random

import duckdb
import pytest

import engine
from tests.cli.running import lines, run
from tests.orders import random_orders
from tests.orders.plants import write
from tests.report.pages import NUMERIC, ORDERS, plan_of
from tests.support.plants import Plant, at
from tests.support.random_plants import seeds

# SO1 takes the bench from now until 12:00, when it is due.
BUSY = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=["Bench"],
    orders=[("SO1", "BOX", 4, at("Mon 12:00"))],
    routings=[("BOX", 10, "Bench", 1)],
)


def test_a_purchase_limits_the_date_and_the_plan_is_untouched(tmp_path):
    db = plan_of(ORDERS, tmp_path)
    before = db.read_bytes()
    said = lines(run("promise", "TABLE", 3, "--db", db).stdout)
    guarantee = "That makes no other order late, and no late order later."
    assert said[0] == f"3 of TABLE can be promised for Tue 2027-01-05 11:00. {guarantee}"
    assert "- The purchase NEW-1/LEG/buy has a lead time of 1 d, and arrives at Tue 2027-01-05 08:00." in said
    assert not any("due date" in line for line in said)
    assert db.read_bytes() == before


def test_a_new_order_waits_for_one_that_has_no_time_to_spare(tmp_path):
    found = json.loads(run("promise", "BOX", 2, "--json", "--db", plan_of(BUSY, tmp_path)).stdout)
    assert found["due"] == "2027-01-04T14:00:00"
    assert "Work queues for Bench: it is taken for 4 h by 1 earlier job." in found["limits"]


def test_it_goes_first_where_the_other_has_time(tmp_path):
    db = plan_of(BUSY.but(orders=[("SO1", "BOX", 4, at("Mon 14:00"))]), tmp_path)
    assert engine.promise(db, "BOX", 2).due == at("Mon 10:00")


def test_spare_stock_is_promised_for_now(tmp_path):
    found = engine.promise(plan_of(BUSY.but(stock=[("BOX", 6)]), tmp_path), "BOX", 2, now="2027-01-04 09:00")
    assert (found.due, found.limits, found.resupplied) == (at("Mon 09:00"), ["It is in stock."], [])


def test_stock_is_not_taken_from_an_order_that_needs_it(tmp_path):
    """SO1 cannot make up for its 4 boxes by 09:00, so the new ones are made, by 10:00."""
    plant = BUSY.but(orders=[("SO1", "BOX", 4, at("Mon 09:00"))], stock=[("BOX", 4)])
    assert engine.promise(plan_of(plant, tmp_path), "BOX", 2).due == at("Mon 10:00")


def test_with_a_time_zone_and_no_now(tmp_path):
    """The first start, 08:00, stands for now."""
    db = plan_of(BUSY.but(timezone="America/New_York", now=None), tmp_path)
    found = engine.promise(db, "BOX", 2)
    assert found.due.isoformat() == "2027-01-04T14:00:00-05:00" and "--now" in found.warnings[0]


def test_an_item_id_stays_text(tmp_path):
    text = "'; drop table jobs; --"
    db = plan_of(BUSY.but(orders=[("NEW-1", text, 4, at("Mon 12:00"))], routings=[(text, 10, "Bench", 1)]), tmp_path)
    found = engine.promise(db, text, 2)
    with duckdb.connect(db) as con:
        con.execute(found.sql)
        assert con.sql("select order_id, item_id, due from orders order by 1").fetchall() == [
            ("NEW-1", text, at("Mon 12:00")),
            ("NEW-2", text, at("Mon 14:00")),
        ]


def test_an_order_that_is_booked_but_not_yet_planned_is_respected(tmp_path):
    db = plan_of(BUSY, tmp_path)
    for due in ("Mon 14:00", "Mon 16:00"):
        found = engine.promise(db, "BOX", 2)
        assert found.due == at(due)
        with duckdb.connect(db) as con:
            con.execute(found.sql)


def test_a_closure_since_the_plan_was_made_is_not_blamed_on_the_new_order(tmp_path):
    with duckdb.connect(db := plan_of(BUSY, tmp_path)) as con:
        con.execute(
            "insert into closures by name select 'Bench' as element_id, ? as from_at, ? as to_at",
            [at("Mon 08:00"), at("Mon 09:00")],
        )
    found = engine.promise(db, "BOX", 2)
    assert found.due == at("Mon 15:00") and "Even with no new order, SO1" in found.warnings[0]


def test_bad_questions_are_refused(tmp_path):
    db = plan_of(BUSY, tmp_path)
    for words, said in [
        (("box", 1), '"BOX"'),
        (("BOX", 0), "above zero"),
        (("BOX", "many"), "QUANTITY"),
        (("BOX", 1, "--now", "soon"), "--now"),
    ]:
        assert said in run("promise", *words, "--db", db, code=2).stderr
    assert "given as jobs" in run("promise", "A", 1, "--db", plan_of(NUMERIC, tmp_path / "jobs"), code=2).stderr


def finishes(plan):
    with plan:
        rows = plan.sql(
            "select order_id, item_id, due, finish_at from order_lines join schedule using (job_id)"
        ).fetchall()
    return {(order, item, due): finish for order, item, due, finish in rows}


@pytest.mark.parametrize("seed", seeds(6))
def test_a_promise_is_kept_and_harms_no_other_order(tmp_path, seed):
    rng, db = random.Random(seed), tmp_path / "plan.duckdb"
    tables = random_orders.draw(seed, rules=False)
    before = finishes(
        engine.solve(write(tmp_path / "plant", **random_orders.lines(tables)), db, now=rng.choice([0, 80]))
    )
    item, quantity = rng.choice(tables["items"][:2])["item_id"], rng.choice([1, 7, 30])
    found = engine.promise(db, item, quantity)

    line = {"order_id": found.order_id, "item_id": item, "quantity": quantity, "due": found.due}
    tables["orders"].append(dict.fromkeys(tables["orders"][0]) | line)
    after = finishes(engine.solve(write(tmp_path / "plant", **random_orders.lines(tables)), now=found.now, previous=db))
    [promised] = [finish for (order, _, _), finish in after.items() if order == found.order_id]
    assert promised <= found.due
    assert all(after[line] <= max(line[2], finish) for line, finish in before.items())

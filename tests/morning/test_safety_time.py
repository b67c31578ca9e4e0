"""`safety_time`: aimed for, given up before anything is late, and told."""

import pytest

import engine
from tests.support.plants import Plant, at, element, solve

SHOP = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=[element("M", calendar_id="day")],
    shifts=[("day", "Mon-Fri", "08:00", "16:00")],
)


def due_at(due, safety_time=None, **settings):
    product = {"product_id": "A", "job_id": "a", "due": at(due), "safety_time": safety_time}
    return SHOP.but(jobs=[("a", "M", 2)], products=[product], **settings)


@pytest.mark.parametrize(
    ("due", "start", "finish", "kept"),
    [("Fri 16:00", "Thu 14:00", "Thu 16:00", "1 d"), ("Mon 12:00", "Mon 08:00", "Mon 10:00", "2 h")],
)
def test_it_is_kept_as_far_as_there_is_time(tmp_path, due, start, finish, kept):
    result = solve(due_at(due).but(safety_time="1d"), db=(db := tmp_path / "plan.duckdb"))
    assert result.times == {"a": (at(start), at(finish))}
    [delivery], [reason] = result.rows("deliveries"), result.rows("reasons")
    assert (delivery["due_at"], delivery["lateness"], result.schedule["a"]["due_at"]) == (at(due), 0, at(due))
    assert (reason["reason"], reason["product_id"]) == ("safety time", "A")
    assert engine.verify(db) == []
    for name in ("a", "A"):
        assert f"A keeps {kept} of safety time." in str(engine.explain(db, name))


@pytest.mark.parametrize(("own", "finish"), [(3, "Fri 13:00"), (0, "Fri 16:00"), ("2d", "Wed 16:00")])
def test_a_products_own_takes_the_place_of_the_setting(own, finish):
    assert solve(due_at("Fri 16:00", own).but(safety_time="1d")).times["a"][1] == at(finish)


def test_an_order_passes_its_own_on():
    orders = [
        {"order_id": name, "item_id": "BOX", "quantity": 1, "due": at("Fri 16:00"), "safety_time": own}
        for name, own in (("SO1", "2d"), ("SO2", None))
    ]
    result = solve(SHOP.but(orders=orders, routings=[("BOX", 10, "M", 2)], safety_time="1d"))
    assert [result.times[f"{each}/BOX/10"][1] for each in ("SO1", "SO2")] == [at("Wed 16:00"), at("Thu 16:00")]


def test_one_product_gives_it_up_so_that_another_is_not_late():
    """By their aims a would go first, and make B late."""
    products = [
        {"product_id": "A", "job_id": "a", "due": at("Mon 16:00"), "safety_time": 7},
        ("B", "b", at("Mon 12:00")),
    ]
    result = solve(SHOP.but(jobs=[("a", "M", 1), ("b", "M", 4)], products=products))
    assert result.times == {"b": (at("Mon 08:00"), at("Mon 12:00")), "a": (at("Mon 12:00"), at("Mon 13:00"))}


def test_a_promise_keeps_it(tmp_path):
    plant = SHOP.but(orders=[("SO1", "BOX", 1, at("Fri 16:00"))], routings=[("BOX", 10, "M", 2)], safety_time=3)
    solve(plant, db=(db := tmp_path / "plan.duckdb"))
    found = engine.promise(db, "BOX", 1)
    assert (found.due, found.limits[-1]) == (at("Mon 13:00"), "It keeps the safety time of 3 h.")


def test_with_enough_of_it_risk_finds_nothing_late(tmp_path):
    solve(due_at("Fri 16:00", 1), db=(db := tmp_path / "plan.duckdb"))
    found = engine.risk(db, runs=50)
    assert found.on_time == 1 and 0.1 < found.safety_time <= 0.2

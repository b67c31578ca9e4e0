"""Safety stock is kept where it can be, and `actions` says where it cannot. Expected values are worked out by hand."""

import pytest

import engine
from tests.cli.running import run
from tests.support.plants import Plant, at, element, solve

FRIDAYS = [at("Fri 14:00", week) for week in range(4)]


def filling(run_time, on_hand, **tables):
    """100 are due each Friday, and 100 are to be kept."""
    plant = Plant(
        elements=[element("Fill", calendar_id="day")],
        shifts=[("day", "Mon-Fri", "06:00", "14:00")],
        routings=[("P", 10, "Fill", run_time, 0.5)],
        items=[{"item_id": "P", "safety_stock": 100}, ("Pigment", 21 * 24)],
        orders=[(f"O{week}", "P", 100, due) for week, due in enumerate(FRIDAYS)],
        stock=[("P", on_hand), ("Pigment", 300)],
        time_unit="hours",
        now=at("Mon 06:00"),
    )
    return plant.but(**tables)


def bought(safety_stock, orders, stock, **settings):
    items = [{"item_id": "Nut", "lead_time": 72, "safety_stock": safety_stock}]
    orders = [(f"O{number}", "Nut", *order) for number, order in enumerate(orders)]
    return Plant(elements=["Saw"], items=items, orders=orders, stock=stock, time_unit="hours", now=0, **settings)


def made(result):
    return sorted((row["finish_at"], row["quantity"]) for row in result.rows("work_orders"))


def purchases(result):
    return sorted((row["need_at"], row["quantity"]) for row in result.rows("purchases"))


def shortfalls(result):
    rows = (row for row in result.rows("actions") if row["action"] == "below safety stock")
    return [(row["item_id"], row["quantity"], row["need_at"], row["available_at"]) for row in rows]


def test_what_each_week_takes_is_made_in_that_week():
    result = solve(filling(0.25, 100))
    assert made(result) == [(due, 100) for due in FRIDAYS]
    assert min(row["balance"] for row in result.rows("stock_projection")) == 100
    assert shortfalls(result) == []


def test_one_need_is_one_lot_and_what_lead_times_rule_out_is_said():
    """The third lot lacks 10 of the pigment, which comes on the fourth Monday. Its order takes the safety stock."""
    result = solve(filling(0.01, 90, bom=[("P", "Pigment", 1)]))
    restored = at("Mon 07:30", week=3)
    assert made(result) == [(at("Mon 07:36"), 110), (FRIDAYS[1], 100), (restored, 100), (FRIDAYS[3], 100)]
    assert shortfalls(result) == [("P", 10, at("Mon 06:00"), at("Mon 07:36")), ("P", 100, FRIDAYS[2], restored)]
    assert result.lateness == {}


@pytest.mark.parametrize("settings", [{"receipt_wait": 48}, {}])
def test_a_receipt_that_is_months_away_is_no_safety_stock(settings):
    result = solve(bought(15, [(18, 220)], [("Nut", 20), ("Nut", 100, 4400)], **settings))
    assert (purchases(result), shortfalls(result)) == ([(220, 13)], [])


def test_a_receipt_that_is_near_is_waited_for_and_the_gap_is_said():
    result = solve(bought(15, [(18, 220)], [("Nut", 20), ("Nut", 100, 260)]))
    assert (purchases(result), shortfalls(result)) == ([], [("Nut", 13, 220, 260)])


def test_safety_stock_that_expires_is_replaced_by_then():
    result = solve(bought(10, [(5, 100), (4, 580)], [{"item_id": "Nut", "quantity": 30, "expires_at": 232}]))
    assert (purchases(result), shortfalls(result)) == ([(232, 10), (580, 4)], [])


def test_a_component_is_replaced_when_the_schedule_uses_it():
    """Behind B's 100 h, A's job starts at 390, where netting expects it at 490."""
    plant = bought(10, [], [("Nut", 10)]).but(
        routings=[("A", 10, "Saw", 1), ("B", 10, "Saw", 1)],
        bom=[("A", "Nut", 1)],
        orders=[("A", "A", 10, 500), ("B", "B", 100, 500.5)],
    )
    result = solve(plant)
    start, _ = result.times["A/A/10"]
    assert start < 400 and (purchases(result), shortfalls(result)) == ([(start, 10)], [])


def test_an_open_work_order_is_finished_at_once_if_the_safety_stock_lacks_it():
    result = solve(filling(0.01, 0, wip=[("W", "P", 100)], orders=[("O", "P", 100, FRIDAYS[3])]))
    assert made(result) == [(at("Mon 07:30"), 100), (FRIDAYS[3], 100)]


def pressed(on_hand, safety_stock, orders, **tables):
    """A lot of P or Q takes 1 h, and 0.1 h for each piece. A new Blank takes 240 h."""
    plant = Plant(
        elements=["Press"],
        routings=[(item, 10, "Press", 0.1, 1) for item in "PQ"],
        items=[{"item_id": "P", "safety_stock": safety_stock}, ("Blank", 240)],
        stock=[("P", on_hand[0]), ("Blank", on_hand[1])],
        orders=orders,
        time_unit="hours",
        now=0,
    )
    return plant.but(**tables)


FROM_BLANKS = [("P", "Blank", 1), ("Q", "Blank", 1)]


@pytest.mark.parametrize(
    "plant",
    [
        pressed((0, 0), 100, [("A", "P", 10, 13), ("B", "Q", 50, 13)]),
        pressed((10, 10), 10, [("A", "P", 10, 100), ("B", "Q", 10, 150)], bom=FROM_BLANKS),
        pressed((0, 60), 50, [("A", "P", 10, 100), ("B", "Q", 10, 150)], bom=FROM_BLANKS),
        pressed((0, 10), 50, [("A", "P", 10, 30), ("B", "P", 5, 242)], bom=FROM_BLANKS),
    ],
    ids=["its machine", "a refill's component", "a shared lot's component", "waiting for the stock's lot"],
)
def test_a_safety_stock_takes_nothing_that_an_order_needs(plant):
    assert solve(plant).summary.late_products == 0


def test_a_safety_stock_makes_way_for_a_rush_order(tmp_path):
    plant = pressed((0, 0), 100, [("A", "P", 10, 14)])
    assert made(solve(plant, db=(db := tmp_path / "plan.duckdb"))) == [(12, 110)]
    assert solve(plant.but(orders=[*plant.orders, ("B", "Q", 50, 14)]), previous=db).lateness == {}


def test_a_safety_stock_is_made_when_no_order_is_open():
    orders = [{"order_id": "A", "item_id": "P", "quantity": 10, "due": 100, "status": "shipped"}]
    assert made(solve(pressed((0, 0), 50, orders))) == [(6, 50)]


def test_a_lot_for_stock_is_in_no_headline(tmp_path):
    """W is overdue, and no order needs it. The order is on time, although the safety stock is short for days."""
    wip = [{"work_order_id": "W", "item_id": "Q", "quantity": 1, "due": at("Mon 05:00")}]
    plant = filling(0.25, 0, wip=wip, orders=[("O", "R", 8, at("Mon 14:00"))])
    plant = plant.but(routings=[*plant.routings, ("Q", 10, "Fill", 1), ("R", 10, "Fill", 1)])
    folder, db = plant.write(tmp_path / "plant"), tmp_path / "plan.duckdb"
    assert "for 1 order. Every due date is met." in run("solve", folder, "--db", db).stdout
    summary = engine.solve(folder, db, previous=db).summary
    assert (summary.products, summary.late_products, summary.total_lateness, summary.total_earliness) == (1, 0, 0, 0)
    assert [row["product_id"] for row in engine.risk(db, runs=1).products] == ["O"]
    assert engine.compare(db, db).totals["new"]["products"] == 1

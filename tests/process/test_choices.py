"""Co-products, part shipments, routes and buying, worked by hand. The shop is open Mon-Fri 08:00-16:00."""

from decimal import Decimal

import pytest

import engine
from tests.orders.plants import NOW, WEEKDAYS, Solved, day, write

ORDERS = "order_id,item_id,quantity,due,min_shipment"
ROUTES = "item_id,route,step,element_id,run_time"
CAN_BUY = "item_id,lead_time,can_buy"
SKIM = {"routings": ["Skim,10,M1,0.002"], "items": ["Milk,0", "Cream,0"]}
SKIM_BY_BOM = SKIM | {"bom": ["Skim,Milk,1.111", "Skim,Cream,-0.111"]}
SKIM_BY_TABLE = SKIM | {"bom": ["Skim,Milk,1.111"], "co_products": ["Skim,Cream,0.111"]}
TWO_ROUTES = [ROUTES, "P,1,10,M1,1", "P,2,10,M2,0.5", "P,2,20,M2,1"]
CHOSEN = "select choice, order_id, quantity from choices order by all"


def mostly_in_stock(min_shipment):
    """90 of 100 are in stock. The bars for the other 10 take 21 days."""
    return {
        "orders": [ORDERS, f"A,P,100,2027-01-05 16:00,{min_shipment}"],
        "routings": ["P,10,M1,0.1,1"],
        "bom": ["P,Bar,1"],
        "items": ["Bar,21d"],
        "stock": ["P,90"],
    }


def shipments(solved):
    return solved("select quantity, finish_at from order_lines join deliveries using (job_id) order by finish_at")


@pytest.mark.parametrize("tables", [SKIM_BY_BOM, SKIM_BY_TABLE])
def test_making_skim_gives_cream_and_only_the_rest_is_bought(tmp_path, tables):
    solved = Solved(tmp_path, orders=["A,Skim,900,2027-01-05 16:00", "B,Cream,100,2027-01-06 16:00"], **tables)
    assert solved("select lot_id, item_id, quantity from co_product_lots") == [("A/Skim", "Cream", Decimal("99.9"))]
    assert solved.lots == {"A/Skim": 900, "A/Milk": Decimal("999.9"), "B/Cream": Decimal("0.1")}


def test_an_order_that_takes_a_co_product_waits_for_its_lot(tmp_path):
    """The cream is due first, so the skim milk is made a day before its own due date."""
    tables = SKIM_BY_TABLE | {"items": ["Milk,0", "Cream,20d"]}
    solved = Solved(tmp_path, orders=["A,Skim,1000,2027-01-06 16:00", "B,Cream,100,2027-01-05 16:00"], **tables)
    assert solved.jobs["A/Skim/10"] == (day(5, 14), day(5, 16))
    assert "B/Cream" not in solved.lots


CREAM_IN_STOCK = {
    "routings": ["Skim,10,M1,0.01", "Cream,10,M2,0.01"],
    "co_products": ["Skim,Cream,0.1"],
    "items": ["item_id,safety_stock", "Cream,50"],
}


def test_the_co_products_of_two_lots_count_toward_the_safety_stock(tmp_path):
    """The lots give 10 and 20 of the 50 that are to be kept."""
    solved = Solved(tmp_path, orders=["A,Skim,100,2027-01-05 16:00", "B,Skim,200,2027-01-06 16:00"], **CREAM_IN_STOCK)
    assert solved("select sum(quantity) from lots where item_id = 'Cream'") == [(20,)]


def test_what_a_work_order_gives_is_not_taken_from_a_later_co_product(tmp_path):
    """B takes 30 of the work order's 50 in January. The safety stock cannot wait for the cream that comes in March."""
    orders = ["A,Skim,400,2027-03-05 16:00", "B,Cream,30,2027-01-06 16:00"]
    solved = Solved(tmp_path, orders=orders, wip=["W,Cream,50"], **CREAM_IN_STOCK)
    assert solved("select quantity from lots where item_id = 'Cream' and wip_id is null") == [(30,)]


def test_two_items_that_give_each_other_are_planned_with_a_warning(tmp_path):
    solved = Solved(
        tmp_path,
        orders=["A,Left,10,2027-01-05 16:00", "B,Right,10,2027-01-06 16:00"],
        routings=["Left,10,M1,0.1", "Right,10,M1,0.1"],
        co_products=["Left,Right,1", "Right,Left,1"],
    )
    assert list(solved.lots.values()) == [10]
    assert "Left" in solved.warnings


@pytest.mark.parametrize(("row", "meant"), [("skim,Cream,0.1", "Skim"), ("Skim,cream,0.1", "Cream")])
def test_a_misspelt_row_of_co_products_gets_a_warning(tmp_path, row, meant):
    orders = ["A,Skim,900,2027-01-05 16:00", "B,Cream,100,2027-01-06 16:00"]
    assert (
        f'Did you mean "{meant}"?' in Solved(tmp_path, orders=orders, **SKIM_BY_TABLE | {"co_products": [row]}).warnings
    )


def test_what_is_in_stock_ships_on_time(tmp_path):
    solved = Solved(tmp_path, **mostly_in_stock(10))
    assert shipments(solved) == [(90, day(5, 16)), (10, day(25, 10))]
    assert solved("select quantity from actions where action = 'ship part'") == [(90,)]


@pytest.mark.parametrize("min_shipment", ["", "95"])
def test_a_line_ships_whole_unless_its_min_shipment_allows_the_part(tmp_path, min_shipment):
    assert shipments(Solved(tmp_path, **mostly_in_stock(min_shipment))) == [(100, day(25, 10))]


def test_explain_says_that_a_part_could_ship(tmp_path):
    words = str(engine.explain(Solved(tmp_path, **mostly_in_stock("")).plan, "A"))
    assert "90" in words
    assert "min_shipment" in words


def test_the_setting_gives_each_line_its_min_shipment(tmp_path):
    solved = Solved(tmp_path, settings='min_shipment = "50%"\n', **mostly_in_stock(""))
    assert solved(CHOSEN) == [("part shipment", "A", 90)]


def test_a_line_that_is_on_time_ships_whole(tmp_path):
    solved = Solved(tmp_path, **mostly_in_stock(10) | {"items": ["Bar,1d"]})
    assert shipments(solved) == [(100, day(5, 16))]


def test_a_long_lot_is_split_where_the_due_date_falls(tmp_path):
    """There are 8 hours for 12 pieces of an hour each."""
    solved = Solved(tmp_path, orders=[ORDERS, "A,P,12,2027-01-04 16:00,2"], routings=["P,10,M1,1"])
    assert shipments(solved) == [(8, day(4, 16)), (4, day(5, 12))]


def test_a_lot_is_bought_where_making_it_is_late(tmp_path):
    solved = Solved(
        tmp_path, orders=["A,P,200,2027-01-08 16:00"], routings=["P,10,M1,0.5"], items=[CAN_BUY, "P,3d,yes"]
    )
    assert (solved.late, solved(CHOSEN)) == ({}, [("buy", "A", 200)])
    [[why]] = solved("select why from actions where action = 'order'")
    assert "late" in why
    assert "bought" in str(engine.explain(solved.plan, "A"))


@pytest.mark.parametrize(("quantity", "lead_time"), [(40, "3d"), (200, "60d")])
def test_a_lot_is_made_where_buying_it_saves_nothing(tmp_path, quantity, lead_time):
    items = [CAN_BUY, f"P,{lead_time},yes"]
    solved = Solved(tmp_path, orders=[f"A,P,{quantity},2027-01-08 16:00"], routings=["P,10,M1,0.5"], items=items)
    assert solved(CHOSEN) == []


def test_a_lot_that_is_bought_needs_no_components(tmp_path):
    solved = Solved(
        tmp_path,
        orders=["A,P,2,2027-01-08 16:00"],
        routings=["P,10,M1,1"],
        bom=["P,Bar,1"],
        items=[CAN_BUY, "P,3d,yes", "Bar,30d"],
    )
    assert solved("select item_id, source from lots") == [("P", "purchase")]


def test_a_line_is_cut_by_its_own_supplies_after_a_purchase_was_rejected(tmp_path):
    """Bought skim milk would be on time, but would give no cream, and so B would be 20 days late.

    The skim milk is made by Tuesday at 10:00, and gives 100 of cream. B takes 30, which leaves 70 for C.
    """
    solved = Solved(
        tmp_path,
        orders=[
            ORDERS,
            "A,Skim,1000,2027-01-04 16:00",
            "B,Cream,30,2027-01-04 12:00",
            "C,Cream,100,2027-01-04 14:00,10",
        ],
        routings=["Skim,10,M1,0.01"],
        co_products=["Skim,Cream,0.1"],
        items=[CAN_BUY, "Skim,1h,yes", "Cream,20d"],
    )
    assert solved(CHOSEN) == [("part shipment", "C", 70)]


def test_the_first_route_is_used_while_it_is_on_time(tmp_path):
    solved = Solved(tmp_path, orders=["A,P,4,2027-01-04 16:00", "B,P,4,2027-01-04 16:00"], routings=TWO_ROUTES)
    assert solved("select distinct element_id from schedule") == [("M1",)]


def test_a_queue_sends_just_one_lot_down_the_second_route(tmp_path):
    """Each lot alone is on time on M1, which has room for two of the three."""
    solved = Solved(tmp_path, orders=[f"{name},P,4,2027-01-04 16:00" for name in "ABC"], routings=TWO_ROUTES)
    assert solved.late == {}
    assert solved("select route, count(*) from lots group by 1 order by 1") == [("1", 2), ("2", 1)]
    assert solved("select lateness_saved from choices") == [(20,)]


def test_a_pinned_lot_keeps_its_route(tmp_path):
    orders = [f"{name},P,4,2027-01-04 16:00" for name in "ABC"]
    solved = Solved(tmp_path, orders=orders, routings=TWO_ROUTES, pins=["A/P/10,M1", "B/P/10,M1"])
    assert solved(CHOSEN) == [("route", "C", 4)]


def test_a_work_order_stays_on_the_route_that_it_reports(tmp_path):
    solved = Solved(tmp_path, orders=["A,P,4,2027-01-08 16:00"], routings=TWO_ROUTES, wip=["W,P,4,20,1"])
    assert solved("select job_id, element_id, duration from schedule where job_id like 'W/%'") == [("W/20", "M2", 3)]


class Mornings:
    """Plans the two routes on one morning after another, each from the plan before."""

    def __init__(self, folder):
        self._folder = folder
        self._previous = None

    def choices(self, orders, now=NOW):
        db = self._folder / "plan.duckdb"
        plant = write(self._folder / "plant", now, **WEEKDAYS, orders=orders, routings=TWO_ROUTES)
        with engine.solve(plant, db=db, previous=self._previous) as plan:
            self._previous = db
            return [order for (order,) in plan.sql("select order_id from choices order by 1").fetchall()]


def test_a_choice_stays_on_the_next_morning_and_news_adds_another(tmp_path):
    mornings = Mornings(tmp_path)
    orders = [f"{name},P,8,2027-01-05 16:00" for name in "ABC"]
    [first] = mornings.choices(orders)
    assert mornings.choices(orders[::-1]) == [first]
    others = [f"{name},P,8,2027-01-07 16:00" for name in "DEF"]
    later = mornings.choices(orders + others)
    assert first in later
    assert len(later) == 2

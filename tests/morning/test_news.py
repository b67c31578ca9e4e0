"""What a replan makes of each kind of news, and what it claims. Every expected value is worked out by hand."""

import pytest

import engine
from tests.cli.running import run
from tests.morning.test_all_features import contents
from tests.support.plants import Plant, at, element, job, solve

DAYS = [("day", "Mon-Fri", "06:00", "14:00")]


@pytest.fixture
def replan(tmp_path):
    def of(old, new, **options):
        solve(old, db=(db := tmp_path / "plan.duckdb"))
        return solve(new, previous=db, **options)

    return of


def starts(result):
    return {name: start for name, (start, _) in result.times.items()}


def queue(*dues, **tables):
    """Jobs a, b, c and so on take 10 each on M."""
    names = "abcdef"[: len(dues)]
    products = [(name.upper(), name, due) for name, due in zip(names, dues, strict=True)]
    return Plant(elements=["M", "N"], jobs=[(name, "M", 10) for name in names], products=products, now=0).but(**tables)


def test_after_an_overrun_the_frozen_queue_slides(replan):
    old = queue(10, 20, 30, 60)
    result = replan(old, old.but(jobs=[job("a", "M", 10, remaining=6), *old.jobs[1:]], now=5), freeze=24)
    assert starts(result) == {"a": 5, "b": 11, "c": 21, "d": 50}


def test_the_queue_of_a_work_order_slides_by_six_minutes(replan):
    """A has 11 pieces of 6 minutes left, where the plan had 10."""
    old = Plant(
        elements=[element("Mill", calendar_id="day")],
        shifts=DAYS,
        routings=[(item, 10, "Mill", 6) for item in "ABC"],
        orders=[("O1", "A", 90, at("Tue 07:00")), ("O2", "B", 50, at("Tue 12:00")), ("O3", "C", 100, at("Wed 14:00"))],
        now=at("Mon 06:00"),
    )
    new = old.but(wip=[("W", "A", 90, 10, 79, at("Mon 06:00"), "Mill", "O1")], now=at("Tue 06:00"))
    result = replan(old, new, freeze="1d")
    assert starts(result) == {"W/10": at("Tue 06:00"), "O2/B/10": at("Tue 07:06"), "O3/C/10": at("Tue 12:06")}


@pytest.mark.parametrize(("release", "expected"), [(12, [12, 22, 32]), (50, [50, 10, 20])])
def test_a_frozen_job_keeps_its_place_unless_it_cannot_start_within_the_freeze(replan, release, expected):
    old = queue(10, 20, 30)
    result = replan(old, old.but(jobs=[job("a", "M", 10, release=release), *old.jobs[1:]]), freeze=24)
    assert [starts(result)[name] for name in "abc"] == expected


BARS = Plant(
    elements=[element("Mill", calendar_id="day")],
    shifts=DAYS,
    routings=[("P", 10, "Mill", 10)],
    bom=[("P", "Bar", 1)],
    items=[("Bar", 168)],
    stock=[("Bar", 2)],
    orders=[("O", "P", 2, at("Fri 14:00", week=3))],
    time_unit="hours",
    now=at("Mon 06:00"),
)
RUSH = ("Rush", "P", 2, at("Tue 14:00", week=1), 1)


def takers_of_stock(result):
    return [row["order_id"] for row in result.rows("allocations") if row["supply_id"] and row["item_id"] == "Bar"]


def test_a_rush_order_gets_the_stock_that_another_can_do_without(replan):
    """Bars that are bought now come next Monday, which leaves 16 open hours for 20 of work."""
    result = replan(BARS, BARS.but(orders=[*BARS.orders, RUSH]))
    assert (takers_of_stock(result), result.lateness) == (["Rush"], {})


def test_it_does_so_beside_far_more_lateness(replan):
    old = BARS.but(items=[*BARS.items, ("Slow", 9000)], orders=[*BARS.orders, ("Late", "Slow", 1, at("Mon 06:00"))])
    assert replan(old, old.but(orders=[*old.orders, RUSH])).lateness == {"Late": 9000}


def test_it_gets_no_stock_that_another_needs(replan):
    old = BARS.but(orders=[("O", "P", 2, at("Fri 14:00"))])
    assert takers_of_stock(replan(old, old.but(orders=[*old.orders, RUSH]))) == ["O"]


LATE = queue(10, 10, 10, closures=[{"element_id": "M", "from_at": 10, "to_at": 12}])  # They end at 10, 22 and 32.


@pytest.mark.parametrize(
    ("news", "lateness"),
    [
        ({"closures": []}, 30),
        ({"elements": [element("M", units=3)]}, 0),
        ({"alternatives": [(name, "N", 10) for name in "abc"]}, 10),
        ({"jobs": LATE.jobs[1:], "products": LATE.products[1:]}, 12),
    ],
    ids=["more hours", "more units", "another machine", "a cancelled order"],
)
def test_new_capacity_is_used_where_it_saves_lateness(replan, news, lateness):
    assert replan(LATE, LATE.but(**news)).summary.total_lateness == lateness


def test_a_purchase_that_comes_sooner_than_planned_is_used_sooner(replan):
    old = BARS.but(stock=[], orders=[("O", "P", 2, at("Mon 06:00"))])
    result = replan(old, old.but(stock=[("Bar", 2, at("Wed 06:00"))], now=at("Tue 06:00")))
    assert starts(result) == {"O/P/10": at("Wed 06:00")}


SHARED = Plant(
    elements=["M", element("Oven", batch_capacity=50)],
    routings=[("A", 10, "M", 1), ("B", 10, "M", 2), ("Part", 10, "Oven", 30)],
    bom=[("A", "Part", 2), ("B", "Part", 1), ("Part", "Raw", 1)],
    items=[{"item_id": "Part", "lot_period": 100}, {"item_id": "A", "lot_period": 50}, ("Raw", 40)],
    orders=[("O1", "A", 18, 60), ("O2", "B", 5, 70), ("O3", "A", 5, 130)],
    wip=[
        {"work_order_id": "W1", "item_id": "A", "quantity": 20, "order_id": "Gone"},
        {"work_order_id": "W2", "item_id": "Part", "quantity": 20, "order_id": "O2"},
        {"work_order_id": "W3", "item_id": "B", "quantity": 30},
    ],
    stock=[{"item_id": "Raw", "quantity": 30, "expires_at": 20}, ("Raw", 30, 90)],
    now=0,
)


def test_with_no_news_no_lot_changes_hands_and_a_promise_finds_a_date(tmp_path):
    first = solve(SHARED, db=(db := tmp_path / "plan.duckdb"))
    assert contents(solve(SHARED, previous=db)) == contents(first)
    assert engine.promise(db, "Raw", 100).due == 90  # It gets what is left of the receipt, and waits for that.


def test_an_overload_names_the_people_and_counts_each_job_once():
    """Six jobs of 8 h are due after one shift: two welders have 16 h, and three booths 24."""
    booths, welders = ["Booth 1", "Booth 2", "Booth 3"], ["Al", "Bo"]
    result = solve(
        Plant(
            elements=booths + welders,
            routings=[("P", 10, name, 8) for name in booths],
            step_resources=[("P", 10, name, None, None, "welder") for name in welders],
            orders=[(f"O{number}", "P", 1, 8) for number in range(6)],
            now=0,
        )
    )
    found = [
        (row["element_id"], row["alternatives"], row["work"], row["shortfall"]) for row in result.rows("overloads")
    ]
    assert found == [("Al", 1, 48, 32), ("Booth 1", 2, 48, 24)]


def said(plant, folder):
    return " ".join(run("solve", plant.write(folder / "plant"), "--db", folder / "plan.duckdb").stdout.split())


def test_a_claim_says_what_it_assumes(tmp_path):
    late = BARS.but(orders=[("O", "P", 2, at("Mon 06:00"))])
    assert "for lead times. This assumes these lots, and this way of giving out the stock." in said(late, tmp_path)
    assert solve(late.but(stock=[])).summary.bounds_assume is None


@pytest.mark.parametrize("safety_time", [0, 5])
def test_optimal_says_of_what(tmp_path, safety_time):
    """With a safety time of 5, work starts at 35, although a start at 40 would meet the due dates."""
    text = said(queue(50, 60, safety_time=safety_time), tmp_path)
    assert "The first start is optimal: no plan that meets every due date starts" in text
    assert ("safety time and for stock count as due dates" in text) == bool(safety_time)

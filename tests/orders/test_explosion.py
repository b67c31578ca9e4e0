import random

import pytest

from engine import orders
from tests.orders import random_orders, reference
from tests.orders.plants import exploded, loaded, problems

LOTS = "select item_id, sum(quantity) from lots group by item_id"


def test_a_component_shared_by_two_branches_is_needed_twice(tmp_path):
    rows = exploded(tmp_path, orders=["O,A,5,100"], bom=["A,B,1", "A,C,1", "B,D,1", "C,D,1"], items=["D"])
    assert dict(rows(LOTS)) == {"A": 5, "B": 5, "C": 5, "D": 10}


def test_stock_is_used_once_among_parents(tmp_path):
    rows = exploded(
        tmp_path, orders=["1,X,3,100", "2,Y,5,100"], bom=["X,S,2", "Y,S,1"], routings=["S,1,M1,1"], stock=["S,4"]
    )
    assert dict(rows(LOTS))["S"] == 7


def test_stock_is_netted_at_every_level(tmp_path):
    rows = exploded(
        tmp_path,
        orders=["O,product,100,100"],
        bom=["product,painted,1", "painted,blank,1"],
        routings=["painted,1,M1,1", "blank,1,M2,1"],
        stock=["painted,20", "blank,20"],
    )
    assert dict(rows(LOTS)) == {"product": 100, "painted": 80, "blank": 60}


@pytest.mark.parametrize(
    ("ordered", "each", "bought"), [(1, "0.004032", 1), (248, "0.004032", 1), (249, "0.004032", 2), (100, "0.07", 7)]
)
def test_lots_round_up_in_exact_decimals(tmp_path, ordered, each, bought):
    rows = exploded(tmp_path, orders=[f"O,clamp,{ordered},100"], bom=[f"clamp,sheet,{each}"], items=["sheet,0,1"])
    assert dict(rows(LOTS))["sheet"] == bought


def test_what_is_left_of_a_lot_serves_later_orders(tmp_path):
    rows = exploded(
        tmp_path,
        orders=["C,clamp,2,300", "B,clamp,246,200", "A,clamp,1,100"],
        bom=["clamp,sheet,0.004032"],
        items=["sheet,0,1"],
    )
    assert rows("select lot_id, quantity from lots where item_id = 'sheet'") == [("A/sheet", 1), ("C/sheet", 1)]
    assert rows("select from_job, to_job from network order by all") == [
        ("A/sheet/buy", "A/clamp/make"),
        ("A/sheet/buy", "B/clamp/make"),
        ("A/sheet/buy", "C/clamp/make"),
        ("C/sheet/buy", "C/clamp/make"),
    ]


def test_steps_sort_as_numbers_and_rows_of_one_step_are_alternatives(tmp_path):
    rows = exploded(tmp_path, orders=["O,A,4,100,2"], routings=["A,100,M1,1", "A,9.5,M1,2,1,,red", "A,9.5,M2,0.5,3,6"])
    assert rows("select job_id, element_id, duration, family from jobs") == [
        ("O/A/9.5", "M2", 5, "red"),
        ("O/A/100", "M1", 4, None),
    ]
    assert rows("select job_id, element_id, duration from alternatives") == [("O/A/9.5", "M1", 9)]
    assert rows("select from_job, to_job, lag from network") == [("O/A/9.5", "O/A/100", 6)]
    assert rows("select product_id, job_id, due, priority from products") == [("O", "O/A/100", 100, 2)]


def test_ids_never_collide(tmp_path):
    rows = exploded(
        tmp_path,
        orders=["a/b,c,1,10", "a,b/c,1,10", "a,c,1,20", "a#2,c,1,20", '"""a#2""",c,1,20', "#7,c,1,30"],
        items=["c", "b/c"],
    )
    assert {job for (job,) in rows("select job_id from jobs")} == {
        '"a/b"/c/buy',
        'a/"b/c"/buy',
        "a#2/c/buy",
        '"a#2"/c/buy',
        '"""a#2"""/c/buy',
        "#7/c/buy",
    }


def test_exploding_again_replaces_everything_and_keeps_the_types(tmp_path):
    db, plant = loaded(tmp_path, orders=["O,A,2,100"], items=["A"], stock=["A,1"])
    tables = ("jobs", "network", "products", "alternatives")
    columns = [db.con.execute(f"describe {table}").fetchall() for table in tables]
    before = {name for (name,) in db.con.execute("show tables").fetchall()}
    for _ in range(2):
        assert problems(db, plant) == []
        orders.explode(db, plant)
    assert [db.con.execute(f"describe {table}").fetchall() for table in tables] == columns
    assert {name for (name,) in db.con.execute("show tables").fetchall()} == before | {*orders.TABLES, "last_families"}
    assert db.con.execute("select element_id from elements").fetchall()[2:] == [("(purchase)",), ("(stock)",)]


@pytest.mark.parametrize("seed", range(40))
def test_the_explosion_equals_a_plain_recursive_one(tmp_path, seed):
    plant = random_orders.draw(seed, rules=seed % 4 > 0)
    expected = reference.Explosion(plant, now=10)
    rows = exploded(tmp_path, now="10", **random_orders.lines(plant))
    lots = {lot: float(quantity) for lot, quantity in rows("select lot_id, quantity from lots")}
    assert lots == pytest.approx({lot: float(each) for lot, each in expected.lots.items()}, abs=1e-7)
    work = "select job_id, element_id, duration from"
    durations = {(job, element): time for job, element, time in rows(f"{work} jobs union all {work} alternatives")}
    assert durations == pytest.approx({(job, element): time for job, element, time in expected.durations}, abs=1e-5)
    assert dict(rows("select job_id, release from jobs where release is not null")) == expected.releases
    assert set(rows("select from_job, to_job, lag from network")) == expected.links
    assert (
        set(rows("select product_id, job_id, due, priority from products where product_id in ('A', 'B', 'C', 'D')"))
        == expected.products
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_rows_changes_nothing(tmp_path, seed):
    plant = random_orders.draw(seed)
    shuffled = plant | {
        name: random.Random(seed).sample(plant[name], len(plant[name])) for name in random_orders.COLUMNS
    }
    one = exploded(tmp_path / "a", now="999990", **random_orders.lines(plant))
    other = exploded(tmp_path / "b", now="999990", **random_orders.lines(shuffled))
    for table in ("jobs", "network", "products", "alternatives", *orders.TABLES):
        assert one(f"from {table}") == other(f"from {table}")


def test_steps_stay_linked_where_the_jobs_fill_several_row_groups(tmp_path):
    rows = exploded(
        tmp_path,
        orders=[f"{number},A,1,100" for number in range(3000)],
        routings=[f"A,{step},M1,1" for step in range(100)],
    )
    following = "regexp_replace(from_job, '[0-9]+$', (split_part(from_job, '/', 3)::int + 1)::varchar)"
    assert rows(f"select count(distinct from_job) from network where to_job = {following}") == [(3000 * 99,)]

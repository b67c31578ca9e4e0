"""Feeding back exactly what a plan did leaves the same work to do."""

import random
from collections import defaultdict

import pytest

import engine
from tests.orders.plants import write

WORK = "select job_id, round(duration, 4), start_at, finish_at from schedule where element_id <> '(stock)'"


def plant_of(seed):
    """Orders that are due in one order and need their shared parts in another."""
    pick = random.Random(seed)
    rules = ["", "", ",10", ",,25", ",5,,,30"]
    return {
        "orders": [f"O{n},{pick.choice('XYZ')},{pick.randint(2, 9)},{pick.randint(300, 400)}" for n in range(7)],
        "routings": ["X,10,M1,1,1", "X,20,M2,0.5", "Y,10,M2,1,2,60", "Y,20,M1,1", "Z,10,M1,2", "P,10,M2,0.5,3"],
        "bom": ["X,P,1", "Y,P,2", "Z,P,1", "Y,RAW,1,20", "P,RAW,3", "Z,RAW,2"],
        "items": [
            "item_id,lead_time,lot_multiple,min_lot,max_lot,lot_period",
            f"RAW,40{pick.choice(rules)}",
            f"P,{pick.choice(rules)}",
        ],
        "stock": [f"RAW,{pick.randint(0, 30)}", f"P,{pick.randint(0, 9)}"],
    }


def fed_back(plan, plant, now):
    """The plant as its ERP system would export it at `now`: no row says which order a stock or a receipt is for."""
    rows = lambda query: plan.sql(query).fetchall()  # noqa: E731
    jobs = {job: (start, finish) for job, _, start, finish in rows(WORK)}
    stock, receipts, wip = defaultdict(int), [], []
    for item, quantity in rows("select item_id, quantity from stock"):
        stock[item] += quantity
    taken_at = "if(work_order_id is null, finish_at, start_at)"
    for item, quantity in rows(
        f"select item_id, quantity from allocations join schedule using (job_id) where {taken_at} < {now}"
    ):
        stock[item] -= quantity
    for lot, item, quantity, source, first, last in rows(
        "select lot_id, item_id, quantity, source, first_job, last_job from lots"
    ):
        if jobs[last][1] < now:
            stock[item] += quantity
        elif jobs[first][0] < now and source == "purchase":
            receipts.append(f"{item},{quantity},{jobs[last][1]}")
        elif jobs[first][0] < now:
            job = min(job for job in jobs if job.rpartition("/")[0] == lot and jobs[job][1] > now)
            step, (start, finish) = job.rpartition("/")[2], jobs[job]
            [(each,)] = rows(f"select run_time from routings where item_id = '{item}' and step = {step}")
            progress = f"{max(float(quantity) - float(finish - now) / each, 0)},{start}" if start < now else ""
            wip.append(f"{lot},{item},{quantity},{step},{progress}")
    shipped = {order for (order,) in rows(f"select product_id from deliveries where finish_at < {now}")}
    orders = [f"{line},{line.split(',')[2] if line.split(',')[0] in shipped else 0}" for line in plant["orders"]]
    stocked = [f"{item},{quantity}" for item, quantity in stock.items()]
    return plant | {
        "orders": ["order_id,item_id,quantity,due,delivered", *orders],
        "stock": stocked + receipts,
        "wip": wip,
    }


@pytest.mark.parametrize("seed", range(5))
def test_the_jobs_that_have_not_begun_keep_their_ids_and_durations_and_can_keep_their_times(tmp_path, seed):
    plant, db = plant_of(seed), tmp_path / "first.duckdb"
    first = engine.solve(write(tmp_path / "first", "1", **plant), db)
    starts = sorted(start for _, _, start, _ in first.sql(WORK).fetchall())
    for share in (0.3, 0.6):
        now = starts[int(share * len(starts))] + type(starts[0])("0.125")
        later = engine.solve(write(tmp_path / str(share), str(now), **fed_back(first, plant, now)), previous=db)
        old = {job: times for job, *times in first.sql(WORK).fetchall() if times[2] > now}
        new = dict(later.sql("select job_id, round(duration, 4) from jobs where element_id <> '(stock)'").fetchall())
        placed = {job for job, (_, start, _) in old.items() if start < now and job.endswith("/buy")}
        assert new.keys() == old.keys() - placed
        assert all(new[job] == duration for job, (duration, start, _) in old.items() if start > now)
        for earlier, job, lag in later.sql("select from_job, to_job, lag from network").fetchall():
            assert job not in old or old[job][1] - old[earlier][2] >= lag
        for job, release in later.sql("select job_id, release from jobs where release is not null").fetchall():
            assert job not in old or old[job][1] >= release


def test_stock_that_news_has_freed_replaces_a_planned_purchase(tmp_path):
    plant, db = {"items": ["RAW,5"], "stock": ["RAW,4"]}, tmp_path / "first.duckdb"
    engine.solve(write(tmp_path / "first", "1", orders=["A,RAW,4,50", "B,RAW,3,60"], **plant), db)
    later = engine.solve(write(tmp_path / "later", "2", orders=["B,RAW,3,60"], **plant), previous=db)
    assert later.sql("from purchases").fetchall() == []


def test_a_purchase_that_is_placed_early_is_not_bought_again(tmp_path):
    plant = {"items": ["item_id,lead_time,lot_multiple,min_lot", "RAW,5,50,100"], "orders": ["A,RAW,80,50"]}
    engine.solve(write(tmp_path / "first", "1", **plant), db := tmp_path / "first.duckdb")
    later = engine.solve(write(tmp_path / "later", "2", stock=["RAW,100,7"], **plant), previous=db)
    assert later.sql("from purchases").fetchall() == []


def test_a_work_order_that_is_released_early_serves_its_own_order(tmp_path):
    """A's lot was to run from 5 to 10 and has not begun. B's was to start at 45, and is released."""
    plant = {"routings": ["X,10,M1,1"], "orders": ["A,X,5,10", "B,X,5,50"]}
    engine.solve(write(tmp_path / "first", "1", **plant), db := tmp_path / "first.duckdb")
    later = engine.solve(write(tmp_path / "later", "6", wip=["W,X,5,,,,,B"], **plant), previous=db)
    assert later.sql("select work_order_id, order_id from work_orders order by all").fetchall() == [
        ("A/X", "A"),
        ("W", "B"),
    ]

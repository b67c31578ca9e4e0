"""A shop floor that follows a plan until a time, and the plant as it is then reported."""

from collections import Counter
from decimal import Decimal

from tests.support.facts import Facts


def jobs_at(plant, result, now):
    """A plant given as jobs, with `remaining` filled in."""
    clock, jobs = Facts(plant).clock, []
    for row in plant.jobs:
        planned = result.schedule[row["job_id"]]
        start, finish, moment = (clock.moment(each) for each in (planned["start_at"], planned["finish_at"], now))
        if row["remaining"] != 0 and start < moment:
            left = clock.in_unit(clock.working(planned["element_id"], moment, finish)) if finish > moment else 0
            row = row | {"element_id": planned["element_id"], "remaining": left}
            row["duration"] = max(planned["duration"], row["duration"])
        jobs.append(row)
    begun = {row["job_id"] for row in jobs if row["remaining"] is not None}
    alternatives = [row for row in plant.alternatives if row["job_id"] not in begun]
    return plant.but(jobs=jobs, alternatives=alternatives, now=now)


def orders_at(plant, result, now):
    """A numeric plant given as orders, with no lags, after its ERP system has booked all that began before `now`.

    A lot that has begun gets a work order's id. What is bought or made stays marked for its order.
    """
    times, lots = result.times, {row["lot_id"]: row for row in result.rows("lots")}
    done = {job for job, (start, finish) in times.items() if finish <= now and start < now}
    stock = Counter()
    for row in result.rows("supplies"):
        stock[row["supply_id"]] = row["quantity"]
    for lot in lots.values():
        stock[lot["lot_id"]] = lot["good_quantity"]
    shipped = {(row["order_id"], row["item_id"]) for row in result.rows("order_lines") if row["job_id"] in done}
    for row in result.rows("allocations"):
        if row["job_id"] in done or (row["work_order_id"] and times[row["job_id"]][0] < now):
            stock[row["lot_id"] or row["supply_id"]] -= row["quantity"]
    rows = [
        {name: row[name] for name in ("item_id", "available_at", "order_id")} | {"quantity": stock[row["supply_id"]]}
        for row in result.rows("supplies")
    ]
    wip = []
    for lot in lots.values():
        row = {"item_id": lot["item_id"], "quantity": stock[lot["lot_id"]], "order_id": lot["order_id"]}
        if lot["last_job"] in done:
            rows.append(row)
        elif lot["source"] == "purchase" and times[lot["first_job"]][0] < now:
            rows.append(row | {"available_at": times[lot["last_job"]][1]})
        elif lot["wip_id"] or times[lot["first_job"]][0] < now:
            name = lot["wip_id"] or f"WO{now}-{len(wip)}"
            wip.append(row | {"work_order_id": name, "quantity": lot["quantity"]} | _progress(plant, result, lot, now))
    orders = [
        row | {"status": "shipped"} if (row["order_id"], row["item_id"]) in shipped else row for row in plant.orders
    ]
    return plant.but(orders=orders, stock=[row for row in rows if row["quantity"]], wip=wip, now=now)


def _progress(plant, result, lot, now):
    for step in sorted(
        (row for row in plant.routings if row["item_id"] == lot["item_id"]), key=lambda row: row["step"]
    ):
        job = result.schedule.get(f"{lot['lot_id']}/{step['step']}")
        if job and job["finish_at"] > now:
            pieces_left = (job["finish_at"] - max(job["start_at"], now)) / Decimal(step["run_time"])
            running = {"started_at": job["start_at"], "element_id": job["element_id"]} if job["start_at"] < now else {}
            return {"step": step["step"], "done": lot["quantity"] - pieces_left} | running
    raise AssertionError(f"{lot['lot_id']} has no step left")

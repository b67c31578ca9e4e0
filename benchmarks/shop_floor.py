"""A shop that follows its plan exactly, and the tables that its ERP system would export on a later morning.

It needs a plant in dates, with no time zone, that is given as orders.
"""

import shutil
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import duckdb

Record = dict[str, Any]
_STOCK = ("item_id", "quantity", "available_at", "expires_at", "order_id")
_WIP = (
    *("work_order_id", "item_id", "quantity", "step", "done", "scrapped", "received", "status"),
    *("started_at", "ready_at", "element_id", "order_id", "due", "route"),
)
_UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
_JOBS = """
select schedule.*, jobs.family, lots.lot_id, try_cast(split_part(substr(job_id, length(lots.lot_id) + 2), '/', 1)
    as decimal(18, 6)) as step
from schedule inner join jobs using (job_id)
left join lots on regexp_replace(job_id, '/[^/]+(/load[0-9]+)?$', '') = lots.lot_id and not ends_with(job_id, '/ship')
order by schedule.start_at, job_id
"""


class NotReportable(Exception):
    """The table wip cannot say what the shop is doing at this moment, such as which loads of a step are done."""


def work_until(plan: Path, now: datetime, plant: Path, *, keeps_ids: bool = False) -> None:
    """Copies the plan to `plant`, and books there all that has happened by `now`.

    With `keeps_ids`, a lot that is released keeps its id. Otherwise it gets the next number of a work order.
    """
    shutil.copyfile(plan, plant)
    with duckdb.connect(plant) as con:
        _Morning(con, now, keeps_ids).book()


class _Morning:
    def __init__(self, con: duckdb.DuckDBPyConnection, now: datetime, keeps_ids: bool) -> None:
        self._con = con
        self._now = now
        self._keeps_ids = keeps_ids
        [unit] = self._rows("select value from settings where name = 'time_unit'")
        self._unit = timedelta(seconds=_UNIT_SECONDS[unit["value"]])
        self._jobs = {job["job_id"]: job for job in self._rows(_JOBS)}
        self._jobs_of = _grouped(list(self._jobs.values()), "lot_id")
        self._routings = _grouped(self._rows("from routings order by step"), "item_id")
        self._reports = _grouped(self._rows("from wip"), "work_order_id")
        self._holds = _grouped(self._rows("from resource_use"), "job_id")
        self._hours = _grouped(self._rows("from element_hours inner join open_hours using (hours_key)"), "element_id")
        self._elements = {row["element_id"]: row for row in self._rows("from elements")}

    def book(self) -> None:
        used = Counter[tuple[str | int, str]]()  # By the lot or the supply, and the item.
        for row in self._rows("from allocations"):
            job = self._jobs[row["job_id"]]
            if self._has_begun(job) if row["work_order_id"] else self._is_done(job):
                used[row["lot_id"] or row["supply_id"], row["item_id"]] += row["quantity"]
        stock = [_rest(row, used[row["supply_id"], row["item_id"]]) for row in self._rows("from supplies")]
        co_products = _grouped(self._rows("select lot_id, item_id, quantity from co_product_lots"), "lot_id")
        wip = []
        for number, lot in enumerate(self._rows("from lots order by lot_id")):
            last = self._jobs[lot["last_job"]]
            taken = used[lot["lot_id"], lot["item_id"]]
            made = {"item_id": lot["item_id"], "quantity": lot["good_quantity"] - taken}
            if self._is_done(last) and (taken or last["finish_at"] + self._last_lag(lot) <= self._now):
                stock.append(made)
                stock += [_rest(row, used[row["lot_id"], row["item_id"]]) for row in co_products[lot["lot_id"]]]
            elif lot["source"] == "purchase" and not lot["wip_id"] and self._has_begun(last):
                stock.append(made | {"available_at": last["finish_at"]})
            elif lot["wip_id"] or any(map(self._has_begun, self._jobs_of[lot["lot_id"]])):
                wip += self._work_order(lot, lot["lot_id"] if self._keeps_ids else f"WO-{self._now:%m%d%H}-{number}")
        for row in stock:
            if row.get("available_at") and row["available_at"] <= self._now:
                row["available_at"] = None
        self._replace("stock", _STOCK, [row for row in stock if row["quantity"] > 0])
        self._replace("wip", _WIP, wip)
        self._book_deliveries()
        self._book_families()

    def _book_deliveries(self) -> None:
        for line in self._rows("from order_lines"):
            if self._is_done(self._jobs[line["job_id"]]):
                part = f"delivered = coalesce(delivered, 0) + {line['quantity']}"
                change = "status = 'shipped'" if line["part"] is None else part
                statement = f"update orders set {change} where order_id = ? and item_id = ? and due = ?"
                self._con.execute(statement, [line["order_id"], line["item_id"], line["due"]])
        self._con.execute("update orders set status = 'shipped' where status is null and delivered >= quantity")

    def _book_families(self) -> None:
        """A machine whose changeover is under way is reported with the new family."""
        on_units = (job for job in self._jobs.values() if job["run"])
        last = {job["element_id"]: job for job in on_units if (job["setup_start_at"] or job["start_at"]) < self._now}
        for element, job in last.items():
            self._con.execute("update elements set last_family = ? where element_id = ?", [job["family"], element])

    def _work_order(self, lot: Record, new_id: str) -> list[Record]:
        """The rows of wip for one lot: the earlier reports, and those of the steps that have begun since."""
        earlier = self._reports[lot["wip_id"]]
        head = {"work_order_id": lot["wip_id"] or new_id, "item_id": lot["item_id"], "quantity": lot["quantity"]}
        head["order_id"] = earlier[0]["order_id"] if earlier else lot["order_id"]
        head["route"] = lot["route"]
        steps = [row["step"] for row in self._route_of(lot)] or [None]
        rows = {row["step"] or steps[0]: row for row in earlier}
        for step, jobs in _grouped(self._jobs_of[lot["lot_id"]], "step").items():
            if step in steps:
                row = rows.get(step, head) | {"step": step}
                rows[step] = row | self._progress(lot, row, jobs)
        if all(row.get("status") for row in rows.values()):  # Only its last lag is left, and it is still open.
            rows[steps[-1]] |= {"status": None, "done": lot["quantity"]}
        return list(rows.values())

    def _progress(self, lot: Record, row: Record, jobs: list[Record]) -> Record:
        job = jobs[0]
        if not self._has_begun(job):
            if row.get("started_at"):
                raise NotReportable(f"{job['job_id']} is said to be running, and waits")
            return {}
        begun = {"started_at": row.get("started_at") or job["start_at"], "element_id": job["element_id"]}
        if all(map(self._is_done, jobs)):
            ended = {"ready_at": max(each["finish_at"] for each in jobs)}
            return begun | ended | ({"status": "done"} if row.get("scrapped") else {"done": lot["quantity"]})
        if len(jobs) > 1:
            raise NotReportable(f"{job['job_id']} has some of its loads done")
        element = self._elements[job["element_id"]]
        holds = self._holds[job["job_id"]]
        if lot["wip_id"] or element["batch_capacity"] or any(hold["role"] for hold in holds):
            return begun | {"ready_at": max(job["finish_at"], row.get("ready_at") or self._now)}
        if element["kind"] == "unlimited":
            return begun
        return begun | {"done": self._pieces_done(lot, job) or None}

    def _pieces_done(self, lot: Record, job: Record) -> float:
        rows = self._route_of(lot)
        [own] = (row for row in rows if (row["step"], row["element_id"]) == (job["step"], job["element_id"]))
        pieces = float(lot["quantity"])
        for step, alternatives in _grouped(rows, "step").items():
            pieces *= min(float(row["yield"] or 1) for row in alternatives) if step < job["step"] else 1
        if not own["run_time"]:
            return 0
        pace = own["run_time"] / float(self._elements[job["element_id"]]["efficiency"] or 1)
        return max(pieces - self._open_time_left(job) / self._unit / pace, 0)

    def _open_time_left(self, job: Record) -> timedelta:
        """In which the job's element is open, and all that it holds throughout."""
        held = [hold["element_id"] for hold in self._holds[job["job_id"]] if hold["during"] == "all"]
        spans = [(self._now, job["finish_at"])]
        for element in (each for each in (job["element_id"], *held) if each in self._hours):
            hours = self._hours[element]
            cut = ((max(since, row["open_at"]), min(until, row["close_at"])) for since, until in spans for row in hours)
            spans = [(since, until) for since, until in cut if since < until]
        return sum((until - since for since, until in spans), timedelta())

    def _last_lag(self, lot: Record) -> timedelta:
        rows = self._route_of(lot)
        return self._unit * max((row["lag"] or 0 for row in rows if row["step"] == rows[-1]["step"]), default=0)

    def _route_of(self, lot: Record) -> list[Record]:
        """The rows of routings that a lot follows. A lot that is bought has none."""
        rows = self._routings[lot["item_id"]] if lot["source"] == "routing" else []
        return [row for row in rows if row["route"] == lot["route"]] or rows

    def _has_begun(self, job: Record) -> bool:
        return job["start_at"] < self._now

    def _is_done(self, job: Record) -> bool:
        return self._has_begun(job) and job["finish_at"] <= self._now

    def _rows(self, query: str) -> list[Record]:
        result = self._con.execute(query)
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def _replace(self, table: str, columns: tuple[str, ...], rows: list[Record]) -> None:
        self._con.execute(f"delete from {table}")
        if rows:
            marks = ", ".join([f"({', '.join('?' * len(columns))})"] * len(rows))
            cells = [None if row.get(name) is None else str(row[name]) for row in rows for name in columns]
            self._con.execute(f"insert into {table} ({', '.join(columns)}) values {marks}", cells)


def _rest(row: Record, taken: Any) -> Record:
    return row | {"quantity": row["quantity"] - taken}


def _grouped(rows: list[Record], column: str) -> dict[Any, list[Record]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups

"""The earliest date for a new order, proved by solving a copy of the plant with that order in it."""

import os
import tempfile
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from itertools import count
from pathlib import Path
from typing import Any

import duckdb

from engine import progress, queries, wording
from engine.answers.explain.late import held_back
from engine.answers.explain.timetable import Sql, Timetable
from engine.answers.explain.verdict import verdict
from engine.answers.explain.words import Words
from engine.answers.promise.search import Outcome, earliest
from engine.answers.promise.trial import Copy, Line, Trial, finishes, insertion
from engine.clock import MILLION, Clock
from engine.database import connect
from engine.store import open_plan, settings_of
from loaders import InputError, Problem, Settings, parse_value
from loaders.names import shown, suggestion
from loaders.schema import Type

_NAMED = 3  # How many other orders a sentence names.


@dataclass(frozen=True)
class Promise:
    """An order with these values and no priority is on time, and harms no other, when the plant is solved at `now`."""

    order_id: str
    item_id: str
    quantity: Decimal
    due: Decimal | datetime
    now: Decimal | datetime
    limits: list[str]  # Why it cannot be sooner, in sentences.
    resupplied: list[str]  # The orders that give up stock to it, and get larger lots.
    sql: str  # The statement that adds it.
    solves: int
    warnings: list[str]


def promise(db: str | os.PathLike[str], item: str, quantity: object, *, now: object = None) -> Promise:
    """The earliest date found for a new order that makes no other later than its due date or its present finish."""
    with tempfile.TemporaryDirectory(prefix="engine-") as folder:
        with open_plan(db, solved=True) as con:
            settings, item = settings_of(con), str(item).strip()
            _refuse_unless_known(con, Clock(settings), item, os.fspath(db))
            amount, warnings = _quantity(quantity, settings), list[str]()
            clock = Clock(replace(settings, now=_now(con, now, settings, warnings)))
            stored = finishes(con.sql, clock)
            copy = Copy(con, Path(folder), clock)
        return _search(copy, clock, stored, item, amount, warnings)


def _search(
    copy: Copy, clock: Clock, stored: dict[Line, int], item: str, quantity: Decimal, warnings: list[str]
) -> Promise:
    assert clock.now is not None
    progress.status("Solving the plant as it is")
    as_it_is = copy.solve()
    allowed = {line: max(line[2], finish) for line, finish in finishes(as_it_is.sql, clock).items()}
    if worse := sorted(
        {line[0] for line, latest in allowed.items() if latest > max(line[2], stored.get(line, latest))}
    ):
        warnings.append(
            f"Even with no new order, a plain solve finishes {_some(worse)} later than the stored plan does, which was "
            "improved or made from other inputs. The promise keeps to the plain solve's dates there."
        )
    allowed = {line: max(latest, stored.get(line, latest)) for line, latest in allowed.items()}
    taken = {line[0] for line in allowed}
    order_id = next(name for number in count(1) if (name := f"NEW-{number}") not in taken)
    grain = 60 * MILLION if clock.settings.dated else MILLION // 100
    words, last, dates = Words(clock), dict[bool, Trial](), list[int]()

    def attempt(due: int) -> Outcome:
        progress.status(f"Trying {words.at(due)}")
        trial = copy.with_order((order_id, item, due), quantity, allowed)
        works = trial.finish <= due and not trial.harmed
        last[works] = trial
        dates.append(due)
        # Due just after an order that it harmed, it leaves that order its stock.
        return Outcome(works, [trial.finish, *(line[2] + 1 for line in trial.harmed)])

    bad, good = earliest(attempt, -(-clock.now // grain) * grain, max(allowed.values()), grain)
    limits = ["It is in stock."] if bad is None else _limits(last[False], order_id, bad, words)
    if good is None:
        raise InputError(" ".join(["No date was found that leaves every other order as it is.", *limits]))
    before, after = _lots(as_it_is.sql, clock), _lots(last[True].plan.sql, clock)
    grown = {key[0] for key, amount in after.items() if amount > before.get(key, 0)}
    if bad is None and order_id in grown:
        limits = ["Getting it takes no time."]
    sql = insertion((order_id, item, good), quantity, clock)
    due, now = clock.moment(good), clock.moment(clock.now)
    return Promise(
        order_id, item, quantity, due, now, limits, sorted(grown - {order_id}), sql, len(dates) + 1, warnings
    )


def _limits(trial: Trial, order_id: str, due: int, words: Words) -> list[str]:
    """What went wrong at the last date that failed."""
    if trial.harmed:
        (order, item, _), by = max(trial.harmed.items(), key=lambda each: (each[1], each[0]))
        others = sorted({line[0] for line in trial.harmed} - {order})
        return [
            f"Due at {words.at(due)}, it would take stock or capacity from {order}, and delay its {item} by "
            f"{words.span(by)}.",
            *([f"It would also delay {_some(others)}."] if others else []),
        ]
    plan = Timetable(trial.plan.sql, words.clock)
    [(job, _)] = plan.deliveries(order_id)
    hold = held_back(plan, order_id, job, due)
    return verdict(hold, Words(words.clock, plan, hold.steps))


def _some(orders: list[str]) -> str:
    rest = len(orders) - _NAMED
    return ", ".join(orders[:_NAMED]) + (f" and {wording.count(rest, 'other order')}" if rest > 0 else "")


def _lots(sql: Sql, clock: Clock) -> dict[tuple[str, str], Decimal]:
    rows = sql(queries.text("answers/promise_lots", clock)).fetchall()
    return {(order, item): quantity for order, item, quantity in rows}


def _refuse_unless_known(con: duckdb.DuckDBPyConnection, clock: Clock, item: str, place: str) -> None:
    if con.execute("select value from settings where name = 'form'").fetchall() != [("orders",)]:
        message = (
            "A promise needs a plant given as orders, routings and a bill of materials, and this one is given as jobs. "
            "To try new work, add its jobs, solve with another --db, and compare the plans with `engine diff`."
        )
        raise InputError(Problem(message, place))
    items = [each for (each,) in con.execute(queries.text("answers/promise_items", clock)).fetchall() if each]
    if item not in items:
        hint = suggestion(item, items) or " Give an item_id of routings, bom, items or stock."
        raise InputError(f"The plant has no item {shown(item)}.{hint}")


def _quantity(given: object, settings: Settings) -> Decimal:
    quantity = _parsed("QUANTITY", Type.QUANTITY, given, settings)
    if not quantity:
        raise InputError(Problem("Give a quantity above zero.", "QUANTITY"))
    return Decimal(f"{quantity.normalize():f}")


def _now(con: duckdb.DuckDBPyConnection, given: object, settings: Settings, warnings: list[str]) -> Decimal | datetime:
    if given is not None:
        return _parsed("--now", Type.MOMENT, given, settings)
    if settings.now is not None:
        return settings.now
    [(first,)] = con.execute("select cast(first_start as varchar) from summary").fetchall()
    now: Decimal | datetime = datetime.fromisoformat(first) if settings.dated else Decimal(first)
    warnings.append(
        f"The plant has no now, so its first start, {wording.moment(now)}, stands for it. Set it with --now."
    )
    return now


def _parsed(name: str, type: Type, given: Any, settings: Settings) -> Any:
    with connect() as scratch:
        try:
            return parse_value(scratch, type, given, settings)
        except InputError as error:
            raise InputError(Problem(each.message, name) for each in error.problems) from None

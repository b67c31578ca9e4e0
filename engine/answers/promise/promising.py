"""The earliest date for a new order, proved by solving a copy of the plant with that order in it."""

import os
import tempfile
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb

from engine.answers.explain.late import held_back
from engine.answers.explain.timetable import Timetable
from engine.answers.explain.verdict import verdict
from engine.answers.explain.words import Words
from engine.answers.promise.search import Outcome, earliest
from engine.answers.promise.trial import Copy, Standing, Trial, insertion
from engine.base import progress, queries, wording
from engine.base.clock import MILLION, Clock
from engine.store import open_plan, settings_of
from loaders import InputError, Problem, Settings, parse_value
from loaders.base.names import shown, suggestion
from loaders.base.sql_text import literal
from loaders.cells.present import resolved
from loaders.schema import Type

_NAMED = 3  # How many other orders a sentence names.


@dataclass(frozen=True)
class Promise:
    """Such an order, with no priority, is on time and harms no other if solved `--from` the plan at `now`."""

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
    """The earliest date found for a new order that makes no other later than its due date or its present finish.

    Each trial starts from the stored plan, as `engine solve --from` does. The date keeps the plant's safety time.
    """
    with tempfile.TemporaryDirectory(prefix="engine-") as folder:
        with open_plan(db, solved=True) as con:
            settings, item = settings_of(con), str(item).strip()
            _refuse_unless_known(con, Clock(settings), item, os.fspath(db))
            amount, warnings = _quantity(con, quantity, settings), list[str]()
            clock = Clock(replace(settings, now=_now(con, now, settings, warnings)))
            stored = Standing.of(con.sql, clock)
            copy = Copy(con, Path(folder), clock, previous=db)
        search = _Search(copy, clock, stored, warnings)
        if clock.now != Clock(settings).now:
            search.solve_as_it_is()
        return search.promise(item, amount)


class _Search:
    """A trial is a whole solve. So the stored plan stands for the plant as it is, until a trial casts doubt on that."""

    def __init__(self, copy: Copy, clock: Clock, stored: Standing, warnings: list[str]) -> None:
        self._copy, self._clock, self._warnings, self._words = copy, clock, warnings, Words(clock)
        self._present, self._is_confirmed = stored, False
        self._allowed = {line: max(line.due, finish) for line, finish in stored.finishes.items()}

    def solve_as_it_is(self) -> bool:
        """Returns whether that changes what any order is allowed."""
        progress.status("Solving the plant as it is")
        before, self._present, self._is_confirmed = self._allowed, self._copy.as_it_is(), True
        finishes = self._present.finishes.items()
        self._allowed = {line: max(line.due, finish, before.get(line, finish)) for line, finish in finishes}
        if worse := sorted({line.order_id for line, at in self._allowed.items() if at > before.get(line, at)}):
            self._warnings.append(
                f"Even with no new order, {_some(worse)} would now finish later than in the stored plan, which was "
                "made from other inputs or another now. The promise keeps to the later dates there."
            )
        return self._allowed != before

    def promise(self, item: str, quantity: Decimal) -> Promise:
        try:
            return self._promise(item, quantity)
        except _Stale:
            return self._promise(item, quantity)

    def _promise(self, item: str, quantity: Decimal) -> Promise:
        clock, last = self._clock, dict[bool, Trial]()
        assert clock.now is not None
        grain = 60 * MILLION if clock.settings.dated else MILLION // 100

        def attempt(due: int) -> Outcome:
            progress.status(f"Trying {self._words.at(due)}")
            trial = self._copy.with_order(item, quantity, due)
            harmed, ready = trial.harmed(self._allowed), trial.finish + clock.safety_time
            # An order that is due at once is expected to harm others.
            is_doubtful = trial.others.finishes.keys() != self._allowed.keys() or (harmed and last)
            if is_doubtful and not self._is_confirmed and self.solve_as_it_is():
                raise _Stale
            last[works := ready <= due and not harmed] = trial
            # Due just after an order that it harmed, it leaves that order its stock.
            return Outcome(works, ready, [line.due + 1 for line in harmed])

        first = -(-(clock.now + clock.safety_time) // grain) * grain
        bad, good = earliest(attempt, first, max(self._allowed.values(), default=first), grain)
        limits = ["It is in stock."] if bad is None else self._limits(last[False], good, grain)
        if good is None:
            raise InputError(" ".join(["No date was found that leaves every other order as it is.", *limits]))
        line, lots = last[True].line, last[True].others.lots.items()
        grown = {order for (order, part), amount in lots if amount > self._present.lots.get((order, part), 0)}
        if bad is None and line.order_id in grown:
            limits = ["Getting it takes no time."]
        if clock.safety_time:
            limits.append(f"It keeps the safety time of {self._words.span(clock.safety_time)}.")
        if clock.settings.on_time_target:
            limits.append(_on_chance(last[True]))
        due, now, sql = clock.moment(good), clock.moment(clock.now), insertion(line, quantity, clock)
        resupplied = sorted(grown - {line.order_id})
        return Promise(
            line.order_id, item, quantity, due, now, limits, resupplied, sql, self._copy.solves, self._warnings
        )

    def _limits(self, trial: Trial, good: int | None, grain: int) -> list[str]:
        """What went wrong at the last date that failed: others were harmed, unless its own work sets the date."""
        words, ready = self._words, trial.finish + self._clock.safety_time
        sets_the_date = good is not None and trial.line.due < ready and good - ready < grain
        if (harmed := trial.harmed(self._allowed)) and not sets_the_date:
            worst, by = max(harmed.items(), key=lambda each: (each[1], each[0]))
            others = sorted({line.order_id for line in harmed} - {worst.order_id})
            return [
                f"Due at {words.at(trial.line.due)}, it would take stock or capacity from {worst.order_id}, and delay "
                f"its {worst.item_id} by {words.span(by)}.",
                *([f"It would also delay {_some(others)}."] if others else []),
            ]
        plan = Timetable(trial.plan.sql, self._clock)
        [(job, _)] = plan.deliveries(trial.line.order_id)
        hold = held_back(plan, trial.line.order_id, job, trial.line.due - self._clock.safety_time)
        return verdict(hold, Words(self._clock, plan, hold.steps), has_due=False)


class _Stale(Exception):
    """The plant has changed since the stored plan was made, so the trials until now were judged wrongly."""


def _on_chance(trial: Trial) -> str:
    query = f"select on_time_chance from deliveries where product_id = {literal(trial.line.order_id)}"
    [(chance,)] = trial.plan.sql(query).fetchall()
    more = " Promise a later date for more." if chance < (trial.plan.settings.on_time_target or 0) else ""
    return f"At this date, its chance of being on time is {wording.percent(chance)}.{more}"


def _some(orders: list[str]) -> str:
    return wording.some_orders(orders, _NAMED)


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


def _quantity(con: duckdb.DuckDBPyConnection, given: object, settings: Settings) -> Decimal:
    quantity = _parsed(con, "QUANTITY", Type.QUANTITY, given, settings)
    if not quantity:
        raise InputError(Problem("Give a quantity above zero.", "QUANTITY"))
    return Decimal(f"{quantity.normalize():f}")


def _now(con: duckdb.DuckDBPyConnection, given: object, settings: Settings, warnings: list[str]) -> Decimal | datetime:
    if given is not None:
        return _parsed(con, "--now", Type.MOMENT, given, settings)
    if settings.now is not None:
        return settings.now
    [(first,)] = con.execute("select cast(first_start as varchar) from summary").fetchall()
    now: Decimal | datetime = datetime.fromisoformat(first) if settings.dated else Decimal(first)
    warnings.append(
        f"The plant has no now, so its first start, {wording.moment(now)}, stands for it. Set it with --now."
    )
    return now


def _parsed(con: duckdb.DuckDBPyConnection, name: str, type: Type, given: Any, settings: Settings) -> Any:
    try:
        return parse_value(con, type, resolved(given, settings) if type is Type.MOMENT else given, settings)
    except InputError as error:
        raise InputError(Problem(each.message, name) for each in error.problems) from None

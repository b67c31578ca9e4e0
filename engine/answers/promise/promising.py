"""Finds the earliest date for a new order in memory, and then proves that date by a replan with the order in it."""

import os
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from engine.answers.explain.late import held_back
from engine.answers.explain.timetable import Timetable
from engine.answers.explain.verdict import verdict
from engine.answers.explain.words import Words
from engine.answers.promise.fitting import soonest_finish
from engine.answers.promise.search import Outcome, earliest, rounded_up
from engine.answers.promise.standing import Line, Standing
from engine.base import progress, wording
from engine.base.clock import MILLION
from engine.plan import Plan
from engine.scenario import Scenario, opened
from engine.scenario.changes import Change, new_order
from loaders import InputError
from loaders.base.sql_text import literal

_MINUTE = 60 * MILLION  # In a dated plant, a promise is a whole minute.
_HUNDREDTH = MILLION // 100  # In a plant with numbers for times, a promise is a whole hundredth of the time unit.
_MOST_FITTINGS = 6
_MOST_JOBS_TO_RUSH = 500
_NAMED = 3  # How many other orders a sentence names.


@dataclass(frozen=True)
class Promise:
    """A new order, and the date that can be promised for it.

    If the order is added with no priority, and the plant is solved `--from` the plan at `now`, then the order is on
    time and harms no other order.
    """

    order_id: str
    item_id: str
    quantity: Decimal
    due: Decimal | datetime
    now: Decimal | datetime
    limits: list[str]  # Why the date cannot be sooner, in sentences.
    resupplied: list[str]  # The orders that give up stock to the new order, and get larger lots.
    sql: str  # The statement that adds the order.
    solves: int  # The number of replans that the search took.
    warnings: list[str]


def promise(db: str | os.PathLike[str] | Scenario, item: str, quantity: object, *, now: object = None) -> Promise:
    """Returns the earliest date found for a new order that harms no other order.

    An order is harmed if it finishes later than both its due date and its present finish. The date is tried from the
    stored plan, as `engine solve --from` does. The date allows for the plant's safety time.
    """
    with opened(db, now) as scenario:
        scenario.refuse_unless_orders()
        item = scenario.arguments.known("item", item)
        amount = scenario.arguments.quantity("QUANTITY", quantity)
        with scenario.bench.with_a_now() as warnings:
            search = _Search(scenario, item, amount, warnings)
            if scenario.changes or scenario.bench.has_other_now:
                search.solve_as_it_is()
            return search.promise()


class _Trial(NamedTuple):
    """The outcome of one replan with the new order, whose line is `line`."""

    line: Line
    finish: int
    others: Standing
    chain: list[str]  # What holds the order back, in sentences.
    chance: Decimal | None  # The order's chance of being on time, if the plant has an on_time_target.


class _Search:
    """The search for the date of one promise.

    Each trial is a whole replan, and so is costly. The search therefore takes the stored plan for the plan of the plant
    as it is now, until a trial casts doubt on that.
    """

    def __init__(self, scenario: Scenario, item: str, quantity: Decimal, warnings: list[str]) -> None:
        self._bench = scenario.bench
        self._changes = tuple(scenario.changes)
        self._warnings = warnings
        self._order_id = scenario.free_order_id()
        self._item = item
        self._quantity = quantity
        self._clock = self._bench.clock
        self._words = Words(self._clock)
        self._grain = _MINUTE if self._clock.settings.dated else _HUNDREDTH
        self._present = Standing.of(self._bench.stored_rows, "old_")
        self._is_confirmed = False
        self._allowed = {line: max(line.due, finish) for line, finish in self._present.finishes.items()}
        # The last trial that worked is under True, and the last trial that failed is under False.
        self._last: dict[bool, _Trial] = {}
        self._solves = 0

    def solve_as_it_is(self) -> bool:
        """Replans without the new order. Returns whether that changes the latest finish allowed for any line."""
        progress.status("Solving the plant as it is")
        self._solve()
        before = self._allowed
        self._present = Standing.of(self._bench.db.rows)
        self._is_confirmed = True
        finishes = self._present.finishes.items()
        self._allowed = {line: max(line.due, finish, before.get(line, finish)) for line, finish in finishes}
        if worse := sorted({line.order_id for line, at in self._allowed.items() if at > before.get(line, at)}):
            self._warnings.append(
                f"Even with no new order, {_some(worse)} would now finish later than in the stored plan, which was "
                "made from other inputs or another now. The promise keeps to the later dates there."
            )
        return self._allowed != before

    def promise(self) -> Promise:
        clock = self._clock
        assert clock.now is not None
        at_once = rounded_up(clock.now + clock.safety_time, self._grain)
        good = self._earliest(at_once)
        if good is None:
            refusal = "No date was found that leaves every other order as it is."
            raise InputError(" ".join([refusal, *(self._harm(None) or self._last[False].chain)]))
        trial = self._last[True]
        grown = {order for (order, part), amount in trial.others.lots.items() if amount > self._lot(order, part)}
        if good == at_once:
            limits = ["Getting it takes no time." if self._order_id in grown else "It is in stock."]
        else:
            limits = self._harm(good) or trial.chain
        if clock.safety_time:
            limits.append(f"It keeps the safety time of {self._words.span(clock.safety_time)}.")
        if trial.chance is not None:
            more = " Promise a later date for more." if trial.chance < (clock.settings.on_time_target or 0) else ""
            limits.append(f"At this date, its chance of being on time is {wording.percent(trial.chance)}.{more}")
        return Promise(
            order_id=self._order_id,
            item_id=self._item,
            quantity=self._quantity,
            due=clock.moment(good),
            now=clock.moment(clock.now),
            limits=limits,
            resupplied=sorted(grown - {self._order_id}),
            sql=self._order(good).sql,
            solves=self._solves,
            warnings=self._warnings,
        )

    def _fitted_from(self, due: int) -> int:
        """Returns the first date from `due` on by which the order fits into the plan in memory.

        With a later date the order may get other stock and so finish later, so the fitting is repeated.
        """
        for _ in range(_MOST_FITTINGS):
            progress.status(f"Fitting the order in by {self._words.at(due)}")
            finish = soonest_finish(self._bench, [*self._changes, self._order(due)], self._order_id)
            if finish is None or finish + self._clock.safety_time <= due:
                break
            due = rounded_up(finish + self._clock.safety_time, self._grain)
        return due

    def _earliest(self, at_once: int) -> int | None:
        """Returns the earliest date that a trial has proved, or None. `at_once` is the soonest date to consider."""
        fitted = self._fitted_from(at_once)
        try:
            return self._tried_from(at_once, fitted)
        except _Stale:
            self._last.clear()
            return self._tried_from(at_once, fitted)

    def _tried_from(self, at_once: int, fitted: int) -> int | None:
        """Tries dates by replans, from the date `fitted` on. Returns the earliest date that works, or None.

        In a small plant a replan costs little. So the order is first tried at `at_once`, where the replan may find a
        better sequence of the jobs.
        """
        if fitted > at_once and self._bench.jobs <= _MOST_JOBS_TO_RUSH:
            rushed = rounded_up(self._attempt(at_once).ready, self._grain)
            if at_once < rushed < fitted and self._attempt(rushed).works:
                return rushed
            self._last.clear()
        horizon = max([2 * fitted - at_once, *self._allowed.values()])
        return earliest(self._attempt, fitted, horizon, self._grain)

    def _attempt(self, due: int) -> Outcome:
        """Replans with the order due at `due`. Raises _Stale if the stored plan proves to be out of date."""
        progress.status(f"Trying {self._words.at(due)}")
        trial = self._trial(due)
        harmed = trial.others.harmed(self._allowed)
        ready = trial.finish + self._clock.safety_time
        is_doubtful = trial.others.finishes.keys() != self._allowed.keys() or harmed
        if is_doubtful and not self._is_confirmed and self.solve_as_it_is():
            raise _Stale
        works = ready <= due and not harmed
        self._last[works] = trial
        # If the new order is due just after an order that it harmed, that order keeps its stock.
        return Outcome(works, ready, [line.due + 1 for line in harmed])

    def _trial(self, due: int) -> _Trial:
        plan = self._solve(self._order(due))
        line = Line(self._order_id, self._item, due)
        others = Standing.of(self._bench.db.rows)
        query = f"select on_time_chance from deliveries where product_id = {literal(self._order_id)}"
        [(chance,)] = plan.engine_sql(query).fetchall()
        return _Trial(line, others.finishes.pop(line), others, self._chain(plan), chance)

    def _chain(self, plan: Plan) -> list[str]:
        """Returns sentences on what holds the new order back in this plan."""
        timetable = Timetable(plan.engine_sql, self._clock)
        [(job, _)] = timetable.deliveries(self._order_id)
        hold = held_back(timetable, self._order_id, job, job.finish)
        return verdict(hold, Words(self._clock, timetable, hold.steps), has_due=False)

    def _harm(self, good: int | None) -> list[str]:
        """Returns sentences on the orders that the last failed date would harm.

        `good` is the date that works, if any. The list is empty if the new order's own work sets that date.
        """
        trial = self._last.get(False)
        if not trial:
            return []
        harmed = trial.others.harmed(self._allowed)
        if not harmed:
            return []
        words = self._words
        ready = trial.finish + self._clock.safety_time
        if good is not None and trial.line.due < ready and good - ready < self._grain:
            return []
        worst, by = max(harmed.items(), key=lambda each: (each[1], each[0]))
        others = sorted({line.order_id for line in harmed} - {worst.order_id})
        sentences = [
            f"Due at {words.at(trial.line.due)}, it would take stock or capacity from {worst.order_id}, and delay "
            f"its {worst.item_id} by {words.span(by)}."
        ]
        if others:
            sentences.append(f"It would also delay {_some(others)}.")
        return sentences

    def _lot(self, order_id: str, item_id: str) -> Decimal:
        """Returns how much of the item is made or bought for the order, in the plan without the new order."""
        return self._present.lots.get((order_id, item_id), Decimal(0))

    def _order(self, due: int) -> Change:
        return new_order(self._order_id, self._item, self._quantity, self._clock.moment(due))

    def _solve(self, *more: Change) -> Plan:
        self._solves += 1
        return self._bench.trial([*self._changes, *more])


class _Stale(Exception):
    """The plant has changed since the stored plan was made, so the trials until now were judged wrongly."""


def _some(orders: list[str]) -> str:
    return wording.some_of(orders, _NAMED)

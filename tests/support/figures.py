"""Checks that a plan obeys the walker, and that its other tables and columns follow from its times."""

from decimal import Decimal

import pytest

from tests.support.facts import Facts
from tests.support.plants import solve
from tests.support.slots import lines, runs_of, slots_of
from tests.support.walker import violations


def checked(plant, **options):
    """Solve, and return a result that has passed `verify`."""
    result = solve(plant, **options)
    verify(plant, result)
    return result


def verify(plant, result):
    broken = violations(plant, result.schedule, result.holds)
    assert not broken, broken
    facts = Facts(plant)
    slots = slots_of(facts, result.schedule, result.holds)
    for check in (_schedule, _runs, _loads, _launches, _deliveries):
        check(facts, slots, result)


def _about(facts, span, terms=1):
    """Spans are reported in the time unit, to six decimals."""
    return pytest.approx(facts.clock.in_unit(span), abs=Decimal("1e-6") * terms * facts.clock.dated, rel=0)


def _schedule(facts, slots, result):
    starts = {job_id: slot.start for job_id, slot in slots.items()}
    late = {job_id for job_id, due in facts.dues if slots[job_id].finish > due}
    overlapping = {link.earlier for link in facts.links if link.share < 1}
    for job_id, row in result.schedule.items():
        slot, due_at = slots[job_id], facts.clock.moment(row["due_at"])
        assert row["duration"] == _about(facts, facts.jobs[job_id].durations[slot.element_id]), job_id
        assert due_at >= slot.finish if job_id in late | overlapping else due_at == facts.due(job_id, starts), job_id
        assert row["earliness"] == _about(facts, due_at - slot.finish), job_id
        assert (row["run"] is None) == facts.is_free(job_id, slot.element_id), job_id
        assert (row["setup_start_at"] is None) == (slot.held_from == slot.start), job_id


def _runs(facts, slots, result):
    reported = {(row["element_id"], row["unit"], row["run"]): row for row in result.rows("runs")}
    runs = [run for line in lines(facts, slots).values() for run in runs_of(facts, slots, line)]
    assert len(reported) == len(runs)
    for run in runs:
        numbers = {result.schedule[slot.job_id]["run"] for slot in run}
        assert len(numbers) == 1, run
        row = reported[run[0].element_id, run[0].unit, numbers.pop()]
        assert facts.clock.moment(row["start_at"]) in (run[0].held_from, run[0].start)
        assert (facts.clock.moment(row["finish_at"]), row["jobs"]) == (run[-1].finish, len(run))
    for element_id in facts.elements:
        order = sorted((row["start_at"], row["run"]) for row in reported.values() if row["element_id"] == element_id)
        assert [number for _, number in order] == list(range(1, len(order) + 1)), element_id


def _loads(facts, slots, result):
    for element_id in facts.elements:
        loads = {(slot.start, slot.load) for slot in slots.values() if slot.element_id == element_id and slot.load}
        assert [number for _, number in sorted(loads)] == list(range(1, len(loads) + 1)), element_id


def _launches(facts, slots, result):
    moment, summary = facts.clock.moment, result.summary
    starts = {job_id: slots[job_id].start for job_id in facts.launches}
    assert {row["job_id"]: moment(row["start_at"]) for row in result.rows("launches")} == starts
    assert summary["jobs"] == len(slots)
    assert moment(summary["first_start"]) == min(starts.values())
    assert moment(summary["last_finish"]) == max(slot.finish for slot in slots.values())
    assert abs(moment(summary["mean_start"]) - sum(starts.values()) / len(starts)) <= (facts.clock.dated or 1e-6)
    assert summary["sum_of_starts"] == (None if facts.clock.dated else sum(starts.values()))


def _deliveries(facts, slots, result):
    deliveries = {(row["product_id"], row["job_id"]): row for row in result.rows("deliveries")}
    assert len(deliveries) == len(facts.dues)
    margins, late = [], set()
    for product, (job_id, due) in zip(facts.plant.products, facts.dues, strict=True):
        row, finish = deliveries[product["product_id"], job_id], slots[job_id].finish
        assert (facts.clock.moment(row["due_at"]), facts.clock.moment(row["finish_at"])) == (due, finish)
        assert row["earliness"] == _about(facts, max(0, due - finish))
        assert row["lateness"] == _about(facts, max(0, finish - due))
        margins.append(due - finish)
        if finish > due:
            late.add(product["product_id"])
    assert result.summary["late_products"] == len(late)
    assert result.summary["total_earliness"] == _about(facts, sum(max(0, each) for each in margins), len(margins))
    assert result.summary["total_lateness"] == _about(facts, sum(max(0, -each) for each in margins), len(margins))

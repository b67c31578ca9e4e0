"""Explanations of random plans, against the plant's own rows and a clock that is walked day by day."""

from collections import Counter
from decimal import Decimal
from itertools import groupby, pairwise

import pytest

import engine
from engine.answers.explain.explanation import explain_in
from engine.answers.explain.timetable import Timetable
from engine.base.clock import Clock
from tests.support import random_plants
from tests.support.facts import Facts
from tests.support.plants import solve
from tests.support.slots import load_of, slots_of, work_of

FORWARD = ("work", "changeover", "closed", "lag", "pause", "wait", "slack", "safety", "margin")
BACKWARD = ("run", "lateness", "overlap")


class Judge:
    def __init__(self, plant, result):
        self.facts, self.rows = Facts(plant), result.schedule
        self.clock, self.slots = self.facts.clock, slots_of(self.facts, result.schedule, result.holds)
        self.start, self.finish = (
            {name: self.clock.moment(row[column]) for name, row in self.rows.items()}
            for column in ("start_at", "finish_at")
        )

    def span(self, value):
        """The steps give spans to a millionth of a minute."""
        return round(value * self.clock.unit) if self.clock.dated else value

    def ends(self, steps):
        """A chain has no gap, and each step's parts add up and are what the plant says."""
        for step, following in pairwise(steps):
            assert (step["to_at"], step["other_job"]) == (following["from_at"], following["job_id"])
        for step in steps:
            self.step(step)
        return self.clock.moment(steps[0]["from_at"]), self.clock.moment(steps[-1]["to_at"])

    def step(self, step):
        job, other, reason, facts = step["job_id"], step["other_job"], step["reason"], self.facts
        since, until = self.clock.moment(step["from_at"]), self.clock.moment(step["to_at"])
        parts = {name: self.span(step[name]) for name in (*FORWARD, *BACKWARD)}
        assert since + sum(parts.values()) == until
        assert all(ticks <= 0 if name in BACKWARD else ticks >= 0 for name, ticks in parts.items())
        if other:
            assert until == self.start[other]
        if job is None:
            limits = {"now": self.clock.now, "release": facts.jobs[other].release}
            assert since == limits.get(reason, facts.jobs[other].fixed_start)
            return
        assert since == self.start[job]
        element = self.rows[job]["element_id"]
        if reason == "frozen":
            assert facts.jobs[job].fixed_start == since
        elif reason == "run":
            assert (self.rows[other]["element_id"], self.rows[other]["run"]) == (element, self.rows[job]["run"])
            assert facts.elements[element].min_idle > 0
        elif reason == "load":
            assert self.slots[other] in load_of(self.slots, self.slots[job])
        else:
            assert parts["work"] == work_of(facts, self.slots, self.slots[job])[0]
        if reason == "resource":
            for slot in (self.slots[job], self.slots[other]):
                taken = {facts.elements[name].equipment for name in slot.setup_hours}
                assert facts.elements[step["resource_id"]].equipment in taken
        if reason == "successor":
            assert parts["lag"] == max(link.lag for link in facts.links if link[:2] == (job, other))
        if reason in ("next job", "changeover"):
            later = self.rows[other]["element_id"]
            assert facts.elements[later].equipment == facts.elements[element].equipment
            assert self.rows[other]["unit"] == self.rows[job]["unit"]
            assert parts["changeover"] == facts.changeover(later, job, other)
        if reason == "min_idle":
            assert parts["pause"] == facts.elements[element].min_idle
        if step["product_id"]:
            dues = [row["due"] for row in facts.plant.products if row["product_id"] == step["product_id"]]
            assert until in map(self.clock.moment, dues)


def chains(timetable, name):
    steps = explain_in(timetable, name).steps
    return {kind: list(group) for kind, group in groupby(steps, lambda step: step["chain"])}


def check(plant, **options):
    """Returns the reasons of the plan's jobs."""
    try:
        result = solve(plant, **options)
    except engine.InputError:
        assert random_plants.may_be_refused(plant)
        return Counter()
    judge, view = Judge(plant, result), result.rows("reasons")
    timetable = Timetable(result.plan.engine_sql, Clock(result.plan.settings))
    assert sorted(row["job_id"] for row in view) == sorted(result.schedule)
    for row in view:
        steps = chains(timetable, row["job_id"])["job"]
        assert judge.ends(steps)[0] == judge.start[row["job_id"]]
        assert {name: steps[0][name] for name in row} == row
        assert steps[-1]["product_id"] or steps[-1]["reason"] == "frozen" or steps[-1]["other_job"]
    for row in plant.products:
        found, due = chains(timetable, row["product_id"]), judge.clock.moment(row["due"])
        assert judge.ends(found["product"])[1] == due
        assert found["product"][0]["job_id"] in judge.facts.launches
        late = max(judge.finish[row["job_id"]] - due, Decimal(0))
        assert ("late" in found) == (late > 0)
        if late:
            assert judge.ends(found["late"])[1] == due
            assert judge.span(found["late"][-1]["lateness"]) == -late
        assert row["product_id"] in str(engine.explain(result.plan, row["product_id"]))
    return Counter(row["reason"] for row in view)


@pytest.mark.parametrize("seed", random_plants.seeds(18))
def test_steps_add_up_and_the_view_agrees(seed):
    check(random_plants.mixed(seed))


@pytest.mark.parametrize("seed", random_plants.seeds(6))
def test_the_same_in_an_improved_plan(seed):
    check(
        random_plants.mixed(100 + seed),
        iterations=200,
        objective=("first-start", "mean-start", "earliness")[seed // 2 % 3],
    )

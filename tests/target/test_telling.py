"""What the summary, `explain` and `promise` say of margins and chances."""

import re

import pytest

import engine
from tests.cli.running import run
from tests.support.plants import Plant, at, element, product, solve

DATED = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=[element("M", calendar_id="day")],
    shifts=[("day", "Mon-Fri", "08:00", "16:00")],
    jobs=[("a", "M", 10)],
    products=[("A", "a", at("Fri 08:00"))],
)
NO_ROOM = 'This plan has no room for error. For a margin, set on_time_target = "95%" in plant.toml.'


@pytest.fixture
def summary(tmp_path):
    return lambda plant: run("solve", plant.write(tmp_path / "plant"), "--db", tmp_path / "plan.duckdb").stdout


def test_a_plan_in_dates_with_no_margin_says_so_in_one_line(summary):
    assert summary(DATED).splitlines().count(NO_ROOM) == 1


@pytest.mark.parametrize(
    "plant",
    [
        DATED.but(on_time_target="95%"),
        DATED.but(on_time_target=0),
        DATED.but(safety_time=1),
        DATED.but(products=[product("A", "a", at("Fri 08:00"), safety_time=1)]),
        Plant(elements=["M"], jobs=[("a", "M", 1)], products=[("A", "a", 9)]),
    ],
)
def test_no_other_plan_says_so(summary, plant):
    assert "no room for error" not in summary(plant)


def test_a_target_that_is_met(summary):
    said = summary(DATED.but(on_time_target="95%"))
    assert re.search(r"About 9[5-8]% of the products will be on time, which meets the on_time_target of 95%\.", said)


def test_a_target_that_is_out_of_reach_says_what_can_be_reached(summary):
    """The job has half an hour to spare, and may take an hour more or less. That is a chance of 75%."""
    said = summary(DATED.but(on_time_target="95%", products=[("A", "a", at("Tue 10:30"))]))
    assert re.search(r"The on_time_target of 95% is out of reach: about 7[2-8]% of the products will be on time", said)
    assert re.search(r"least sure\n.*\n +A +Tue 2027-01-05 10:30 +Tue 2027-01-05 10:00 +7[2-8]%", said)


def test_explain_says_which_date_a_margin_protects_and_leaves_the_night_out_of_it(tmp_path):
    result = solve(DATED.but(on_time_target="95%"), db=(db := tmp_path / "plan.duckdb"))
    explanation = engine.explain(db, "a")
    [step], [reason] = explanation.steps, result.rows("reasons")
    assert (reason["reason"], step["reason"], step["slack"]) == ("margin", "margin", 0)
    assert float(step["margin"]) == pytest.approx(0.93, abs=0.07)
    assert "It starts earlier to protect the due date of A, for the on_time_target of 95%." in str(explanation)
    assert "there is 16 h of closed time and 5" in str(explanation)


def test_a_promise_gives_its_chance(tmp_path):
    """The soonest date has no margin, so the chance is about a half."""
    plant = DATED.but(jobs=[], products=[], routings=[("BOX", 10, "M", 2)], on_time_target="95%")
    solve(plant.but(orders=[("SO1", "BOX", 1, at("Fri 16:00"))]), db=(db := tmp_path / "plan.duckdb"))
    found = engine.promise(db, "BOX", 1)
    assert found.due == at("Mon 10:00")
    assert re.search(r"chance of being on time is (4[6-9]|5[0-4])%\. Promise a later date", found.limits[-1])

"""Working time in the solver, on a lone machine (the SQL path) and on one with two units (the dispatch kernel)."""

from datetime import datetime, timedelta

import pytest

from tests.support.figures import checked
from tests.support.plants import Plant, at, element, job, solve

pytestmark = pytest.mark.parametrize("units", [1, 2])


def on_calendar(units, duration, due, shift=("Mon-Fri", "09:00", "17:00"), **more):
    usual = {"jobs": [("a", "M", duration)], "products": [("A", "a", due)], "shifts": [("c", *shift)]}
    return Plant(elements=[element("M", units=units, calendar_id="c")], time_unit="hours", **usual | more)


def test_a_calendar_reaches_back_for_decades(units):
    plant = on_calendar(units, 2000, at("Tue 00:00"), shift=("Mon", "09:00", "10:00"))
    assert checked(plant).times["a"] == (at("Mon 09:00", week=-1999), at("Mon 10:00"))


def test_a_calendar_reaches_forward_for_decades(units):
    plant = on_calendar(units, 2000, at("Tue 00:00"), shift=("Mon", "09:00", "10:00"), now=at("Mon 08:00"))
    assert checked(plant).times["a"] == (at("Mon 09:00"), at("Mon 10:00", week=1999))


def test_a_lag_of_decades_still_finds_the_shifts(units):
    lag = timedelta(weeks=2000) // timedelta(hours=1)
    plant = on_calendar(units, 1, at("Mon 10:00"), jobs=[("a", "M", 1), ("b", "M", 1)], network=[("b", "a", lag)])
    assert checked(plant).times["b"] == (at("Fri 16:00", week=-2001), at("Fri 17:00", week=-2001))


def with_a_far_order(units, **more):
    """Week 7566 is in 2172."""
    products = [("A", "a", at("Wed 12:00")), ("B", "b", at("Mon 10:00", week=7566))]
    return on_calendar(units, 1, None, **{"jobs": [("a", "M", 4), ("b", "M", 2)], "products": products} | more)


def test_the_years_before_a_far_due_date_cost_no_rows(units):
    result = solve(with_a_far_order(units))
    assert result.times == {
        "a": (at("Tue 16:00"), at("Wed 12:00")),
        "b": (at("Fri 16:00", week=7565), at("Mon 10:00", week=7566)),
    }
    spans = result.rows("open_hours")
    assert len(spans) < 400 and max(span["close_at"] - span["open_at"] for span in spans) == timedelta(hours=8)
    assert sorted(day["busy"] for day in result.rows("element_load")) == [0, 0, 1, 1, 1, 3]


def test_a_job_between_far_dates_still_finds_the_shifts(units):
    jobs, lag = [("a", "M", 4), ("b", "M", 2), ("c", "M", 1)], timedelta(weeks=3000) // timedelta(hours=1)
    times = solve(with_a_far_order(units, jobs=jobs, network=[("c", "b", lag + 7)])).times
    assert times["c"] == (at("Thu 16:00", week=4565), at("Thu 17:00", week=4565))


def test_a_closure_of_decades_is_passed(units):
    plant = on_calendar(units, 9, at("Mon 17:00"), closures=[("1990-01-01", "2027-01-03")])
    assert checked(plant).times["a"][0] == datetime(1989, 12, 29, 16)


@pytest.mark.parametrize(
    ("closure", "start"),
    [
        (("2027-01-06",), "Tue 15:00"),
        (("2027-01-05", "2027-01-06", "c"), "Mon 15:00"),
        (("2027-01-06 10:00", "2027-01-06 16:00", None, "M"), "Wed 09:00"),
    ],
)
def test_closures(units, closure, start):
    assert checked(on_calendar(units, 2, at("Wed 17:00"), closures=[closure])).times["a"][0] == at(start)


def test_a_frozen_job_starts_in_closed_time_and_waits_for_the_shift(units):
    plant = on_calendar(units, 2, at("Fri 12:00"), jobs=[job("a", "M", 2, fixed_start=at("Tue 06:00"))])
    assert checked(plant).times["a"] == (at("Tue 06:00"), at("Tue 11:00"))


def test_a_job_of_no_duration_ignores_the_calendar(units):
    assert checked(on_calendar(units, 0, at("Sun 12:00"))).times["a"] == (at("Sun 12:00"), at("Sun 12:00"))


def test_the_night_on_which_clocks_go_forward_is_an_hour_short(units):
    plant = on_calendar(units, 8, "2027-03-28 06:00", shift=("Mon-Sun", "22:00", "06:00"), timezone="Europe/Berlin")
    assert checked(plant).times["a"][0] == datetime.fromisoformat("2027-03-27 05:00+01:00")


def test_a_job_of_two_thousand_weeks_of_shifts(units):
    plant = Plant(
        elements=[element("M", units=units, calendar_id="days")],
        jobs=[("a", "M", 2_000 * 40 * 60)],
        products=[("P", "a", at("Fri 16:00"))],
        shifts=[("days", "Mon-Fri", "08:00", "16:00")],
    )
    assert checked(plant).times["a"][0] == at("Mon 08:00", week=-1_999)

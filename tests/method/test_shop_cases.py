"""Shop-floor cases that planning tools often get wrong. It is Monday 08:00, and durations are in hours."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.support.figures import checked
from tests.support.plants import Plant, at, element, job, refusal

DAY_SHIFTS = [("Mon-Fri", "09:00", "13:00"), ("Mon-Fri", "14:00", "18:00")]


def shop(jobs, dues, **more):
    products = [(name.upper(), name, at(due)) for name, due in dues.items()]
    usual = {"elements": ["M1", "M2", "M3"], "now": at("Mon 08:00"), "time_unit": "hours", "products": products}
    return Plant(**usual | more, jobs=jobs)


def on_shifts(shifts, duration, due, **more):
    elements, rows = [element("M1", calendar_id="workshop")], [("workshop", *shift) for shift in shifts]
    return shop([("a", "M1", duration)], {}, elements=elements, shifts=rows, products=[("A", "a", due)], **more)


def monday(start, finish):
    return at(f"Mon {start}"), at(f"Mon {finish}")


def test_a_job_too_long_for_its_due_date_starts_now_and_is_late():
    result = checked(shop([("a", "M1", 10)], {"a": "Mon 12:00"}))
    assert (result.times, result.lateness) == ({"a": monday("08:00", "18:00")}, {"A": 6})


def test_a_running_job_stays_and_its_successor_is_as_late_as_it_can_be():
    jobs = [job("a", "M1", 4, fixed_start=at("Mon 06:00")), ("b", "M2", 2)]
    result = checked(shop(jobs, {"b": "Mon 16:00"}, network=[("a", "b")]))
    assert result.times == {"a": monday("06:00", "10:00"), "b": monday("14:00", "16:00")}


def test_late_jobs_spread_over_their_alternatives():
    jobs, others = [("a", "M1", 4), ("b", "M1", 4)], [("a", "M2", 4), ("b", "M2", 4)]
    result = checked(shop(jobs, dict.fromkeys("ab", "Mon 09:00"), alternatives=others))
    assert result.times == dict.fromkeys("ab", monday("08:00", "12:00"))


def test_a_release_after_the_due_date_makes_the_product_late():
    result = checked(shop([job("a", "M1", 4, release=at("Wed 08:00"))], {"a": "Tue 16:00"}))
    assert (result.times, result.lateness) == ({"a": (at("Wed 08:00"), at("Wed 12:00"))}, {"A": 20})


def test_a_job_pauses_over_breaks_and_nights_and_they_are_not_load(tmp_path):
    result = checked(on_shifts(DAY_SHIFTS, 10, at("Tue 18:00")), db=tmp_path / "plan.duckdb")
    assert result.times["a"][0] == at("Mon 16:00")
    assert result.plan.sql("select sum(busy) from element_load").fetchall()[0] == (10,)


def test_a_job_reaches_back_over_the_weekend():
    assert checked(on_shifts(DAY_SHIFTS, 3, at("Mon 10:00", week=1))).times["a"][0] == at("Fri 16:00")


def test_a_shift_to_24_00_loses_no_second():
    plant = on_shifts([("Mon-Sun", "00:00", "24:00")], 1440, at("Wed 00:00"), time_unit="minutes")
    assert checked(plant).times["a"] == (at("Tue 00:00"), at("Wed 00:00"))


def test_a_night_shift_belongs_to_the_day_on_which_it_starts():
    plant = on_shifts([("Mon-Fri", "22:00", "06:00")], 7, at("Sat 12:00"))
    assert checked(plant).times["a"] == (at("Fri 23:00"), at("Sat 06:00"))


def test_clock_changes_count():
    products = [("A", "a", "2027-03-28 06:00"), ("B", "b", "2027-10-31 06:00")]
    times = checked(shop([("a", "M1", 8), ("b", "M1", 8)], {}, products=products, timezone="Europe/Berlin")).times
    berlin = ZoneInfo("Europe/Berlin")
    assert times["a"][0] == datetime(2027, 3, 27, 21, tzinfo=berlin)
    assert times["b"][0] == datetime(2027, 10, 30, 23, tzinfo=berlin)


def test_a_step_of_no_duration_passes_a_busy_machine():
    jobs = [job("x", "M2", 10, fixed_start=at("Mon 08:00")), ("a", "M1", 2), ("b", "M2", 0), ("c", "M3", 2)]
    times = checked(shop(jobs, {"x": "Mon 18:00", "c": "Mon 16:00"}, network=[("a", "b"), ("b", "c")])).times
    assert [times[name] for name in "abc"] == [
        monday("12:00", "14:00"),
        monday("14:00", "14:00"),
        monday("14:00", "16:00"),
    ]


def test_three_units_take_three_jobs_at_once():
    plant = shop(
        [(name, "M1", 1) for name in "abcd"], dict.fromkeys("abcd", "Mon 16:00"), elements=[element("M1", units=3)]
    )
    assert sorted(checked(plant).times.values()) == [monday("14:00", "15:00")] + 3 * [monday("15:00", "16:00")]


def test_frozen_jobs_in_a_row_share_a_unit_and_leave_the_other_free():
    jobs = [job("x", "M1", 0.5, fixed_start=at("Mon 10:30")), job("y", "M1", 0.5, fixed_start=at("Mon 11:00"))]
    plant = shop([*jobs, ("a", "M1", 1.5)], dict.fromkeys("xya", "Mon 11:45"), elements=[element("M1", units=2)])
    assert checked(plant).times["a"] == monday("10:15", "11:45")


def test_a_changeover_pushes_the_earlier_job_back():
    jobs = [job(colour, "M1", 60, family=colour) for colour in ("red", "blue")]
    setups = [("M1", "red", "blue", 20), ("M1", "blue", "red", 20)]
    result = checked(shop(jobs, {"red": "Mon 15:00", "blue": "Mon 16:00"}, setups=setups, time_unit="minutes"))
    assert result.times == {"red": monday("13:40", "14:40"), "blue": monday("15:00", "16:00")}
    assert result.schedule["blue"]["setup_start_at"] == at("Mon 14:40")


def test_a_calendar_with_no_shift_is_refused_by_name():
    assert "workshop" in refusal(on_shifts([], 1, at("Tue 18:00")))


@pytest.mark.parametrize("now", [at("Mon 08:00"), None])
def test_a_calendar_closed_for_all_time_is_refused_by_name(now):
    closures = [("0001-01-01", "9999-12-31", "workshop")]
    assert "workshop" in refusal(on_shifts(DAY_SHIFTS, 1, at("Tue 18:00"), closures=closures, now=now))


def test_frozen_jobs_that_overlap_are_both_named():
    jobs = [job("first", "M1", 2, fixed_start=at("Mon 08:00")), job("second", "M1", 2, fixed_start=at("Mon 09:00"))]
    message = refusal(shop(jobs, {"first": "Mon 16:00", "second": "Mon 16:00"}))
    assert '"first"' in message and '"second"' in message

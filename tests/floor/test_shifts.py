"""Overtime on one day, and hours that change from a date."""

import pytest

from tests.support.figures import checked
from tests.support.plants import Plant, at, element, refusal, solve

WEEKDAYS = ("day", "Mon-Fri", "08:00", "16:00")


def shop(hours, due, *shifts, **settings):
    return Plant(
        elements=[element("M", calendar_id="day")],
        jobs=[("a", "M", hours)],
        products=[("P", "a", due)],
        shifts=shifts,
        time_unit="hours",
        now=at("Mon 08:00"),
        **settings,
    )


@pytest.mark.parametrize("timezone", [None, "America/New_York"])
def test_overtime_opens_one_saturday_and_not_the_next(timezone):
    shifts = (WEEKDAYS, ("day", "2027-01-09", "08:00", "12:00"))
    start, finish = checked(shop(44, at("Sat 12:00"), *shifts, timezone=timezone)).times["a"]
    assert (start.replace(tzinfo=None), finish.replace(tzinfo=None)) == (at("Mon 08:00"), at("Sat 12:00"))
    _, finish = checked(shop(1, at("Sat 12:00", week=1), *shifts, timezone=timezone)).times["a"]
    assert finish.replace(tzinfo=None) == at("Fri 16:00", week=1)


@pytest.mark.parametrize("day", ["09.01.2027", "Sat 9 Jan 2027", "2027-01-09 00:00:00"])
def test_the_date_is_written_like_any_other(day):
    plant = shop(1, "13.01.2027 00:00", ("day", day, "08:00", "12:00"))
    assert solve(plant).times["a"] == (at("Sat 11:00"), at("Sat 12:00"))


@pytest.mark.parametrize(
    ("day", "words"), [("09.01.2027", "date_order"), ("2027-01-09 08:00", "one date"), ("2027-02-30", "one date")]
)
def test_a_doubtful_date_is_refused(day, words):
    message = refusal(shop(1, at("Sat 12:00"), ("day", day, "08:00", "12:00")))
    assert "shifts.csv, row 2, column days" in message and words in message


def test_hours_change_from_a_date():
    plant = shop(
        30, at("Thu 16:00"), (*WEEKDAYS, None, "2027-01-05"), ("day", "Mon-Fri", "06:00", "18:00", "2027-01-06")
    )
    assert checked(plant).times["a"] == (at("Tue 08:00"), at("Thu 16:00"))  # 8 + 12 + 10 hours


def test_a_night_shift_on_its_last_day_is_worked_to_its_end():
    plant = shop(8, at("Fri 16:00"), ("day", "Mon-Fri", "22:00", "06:00", None, "2027-01-05"))
    assert checked(plant).times["a"] == (at("Tue 22:00"), at("Wed 06:00"))


def test_a_machine_with_no_more_shifts_is_named_with_the_date_and_the_order():
    plant = Plant(
        elements=[element("Saw", calendar_id="old"), element("Bench", calendar_id="day")],
        shifts=[WEEKDAYS, ("old", "Mon-Wed", "08:00", "16:00", None, "2026-12-31")],
        routings=[("A", 10, "Bench", 1), ("B", 10, "Saw", 1), ("B", 20, "Bench", 1)],
        orders=[(f"O{number}", "B" if number == 3 else "A", 1, at("Fri 16:00")) for number in range(1, 6)],
        time_unit="hours",
        now=at("Mon 08:00"),
    )
    message = refusal(plant)
    assert 'The last shift of "Saw" is on 2026-12-30' in message and 'order "O3"' in message

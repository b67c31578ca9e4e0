"""The spellings of numbers, durations, dates, times and days, and the cells that are refused."""

import pytest

from tests.loaders.plants import DATED, clean, jobs_with, read, write


def test_a_decimal_comma_between_semicolons(tmp_path):
    loaded = clean(write(tmp_path, jobs_with("duration", ["13,75", "1.250", "1.234,5", "2 000", "0,125"], ";")))
    assert loaded.column("jobs", "duration") == ["13.75", "1250.0", "1234.5", "2000.0", "0.125"]


def test_thousands_with_a_decimal_point(tmp_path):
    loaded = clean(write(tmp_path, jobs_with("duration", ["1,234.5", "1,250", "1.250", "1'000", "1e3", ".5", "１２"])))
    assert loaded.column("jobs", "duration") == ["1234.5", "1250.0", "1.25", "1000.0", "1000.0", "0.5", "12.0"]


@pytest.mark.parametrize(("cell", "delimiter"), [("1.250", ";"), ("1,250", ";"), ("1,250", ","), ("1.250", "\t")])
def test_an_ambiguous_number_needs_the_setting(tmp_path, cell, delimiter):
    write(tmp_path, jobs_with("duration", [cell], delimiter))
    [problem] = read(tmp_path).problems
    assert cell in problem and "decimal_mark" in problem
    assert clean(tmp_path, settings={"decimal_mark": cell[1]}).column("jobs", "duration") == ["1.25"]


def test_another_file_settles_the_decimal_mark(tmp_path):
    products = {"products.csv": "product_id;job_id;due\nP;A;10,5\n"}
    assert clean(write(tmp_path, jobs_with("duration", ["1.250"], ";") | products)).column("jobs", "duration") == [
        "1250.0"
    ]


def test_durations(tmp_path):
    minutes = {"90min": 90, "1h30m": 90, "1h30": 90, "1:30": 90, "2d": 2880, "1.5 hours": 90, "0:00:30": 0.5}
    minutes |= {"PT1H30M": 90, "1 day, 2:00:00": 1560, "26:00": 1560, "45 S": 0.75, "1w": 10080, "0": 0}
    loaded = clean(write(tmp_path, jobs_with("duration", minutes)))
    assert [value for (value,) in loaded.rows("select duration from jobs")] == list(minutes.values())


def test_spelt_durations_are_kept_in_the_time_unit(tmp_path):
    write(tmp_path, jobs_with("duration", ["90min", "2d", "3"]) | {"plant.toml": 'time_unit = "hours"'})
    assert clean(tmp_path).column("jobs", "duration") == ["1.5", "48.0", "3.0"]


def test_bad_durations_are_all_reported_and_become_null(tmp_path):
    causes = {"": "missing", "-5": "negative", "-1:30": "negative", "nan": "not a finite", "inf": "not a finite"}
    causes |= {"1e12": "out of range", "soon": "not a duration", "1_0": "not a duration", "1:75": "not a duration"}
    causes |= {"2 months": "not a duration", "#REF!": "spreadsheet error", "1,2,3": "not a duration"}
    loaded = read(write(tmp_path, jobs_with("duration", causes)))
    assert loaded.places == [("jobs.csv", row, "duration") for row in range(2, 2 + len(causes))]
    for problem, (cell, cause) in zip(loaded.problems, causes.items(), strict=True):
        assert cell in problem and cause in problem
    assert set(loaded.column("jobs", "duration")) == {None}


def test_a_repeated_fault_is_counted(tmp_path):
    loaded = read(write(tmp_path, jobs_with("duration", ["x"] * 50)))
    assert len(loaded.problems) == 21 and "30 more rows" in loaded.problems[-1]


def test_dates_that_need_no_order(tmp_path):
    days = ["2027-04-03", "2027/4/3", "20270403", "3 April 2027", "Apr 3rd, 2027", "03-Apr-27", "Sat, 3 Apr 2027"]
    times = ["2027-04-03T14:30", "2027-04-03 2:30 PM", "3. April 2027 14:30 Uhr", "20270403T143000"]
    loaded = clean(write(tmp_path, DATED | jobs_with("release", days + times)))
    assert loaded.column("jobs", "release") == ["2027-04-03 00:00:00"] * 7 + ["2027-04-03 14:30:00"] * 4


@pytest.mark.parametrize(("due", "release"), [("13/01/2027", "2027-04-03"), ("01/13/2027", "2027-03-04")])
def test_one_date_settles_the_order_for_the_plant(tmp_path, due, release):
    write(tmp_path, jobs_with("release", ["03/04/2027"]) | {"products.csv": f"product_id,job_id,due\nP,A,{due}\n"})
    loaded = clean(tmp_path)
    assert loaded.column("jobs", "release") == [f"{release} 00:00:00"]
    assert loaded.column("products", "due") == ["2027-01-13 00:00:00"]


def test_an_unsettled_date_order_needs_the_setting(tmp_path):
    write(tmp_path, DATED | jobs_with("release", ["03/04/2027"]))
    [problem] = read(tmp_path).problems
    assert problem.startswith('jobs.csv, row 2, column release: "03/04/2027"') and "date_order" in problem
    assert clean(tmp_path, settings={"date_order": "mdy"}).column("jobs", "release") == ["2027-03-04 00:00:00"]


def test_two_date_orders_conflict(tmp_path):
    [problem] = read(write(tmp_path, DATED | jobs_with("release", ["13/01/2027", "14/01/2027", "01/15/2027"]))).problems
    assert "row 4" in problem and "13/01/2027" in problem


def test_bad_dates(tmp_path):
    causes = {"2027-02-30": "not a date", "463": "is a number", "9999-12-31": "out of range"}
    causes |= {"2027-01-04T08:00Z": "timezone", "2027-01-04 25:00": "not a date"}
    loaded = read(write(tmp_path, DATED | jobs_with("release", causes)))
    for problem, (cell, cause) in zip(loaded.problems, causes.items(), strict=True):
        assert cell in problem and cause in problem


def test_a_date_in_a_numeric_plant(tmp_path):
    loaded = read(write(tmp_path, jobs_with("release", ["-2.5", "2027-01-04"])))
    assert loaded.column("jobs", "release") == ["-2.500000", None]
    assert "is a date, but this plant's due dates are numbers" in loaded.problems[0]


def test_offsets_are_converted_to_the_plants_zone(tmp_path):
    write(tmp_path, DATED | jobs_with("release", ["2027-07-01 08:00", "2027-07-01T06:00Z", "2027-07-01 01:00-05:00"]))
    loaded = clean(tmp_path, settings={"timezone": "Europe/Berlin"})
    assert loaded.column("jobs", "release") == ["2027-07-01 08:00:00+02"] * 3


def test_a_bare_date_ends_a_closure_after_that_day(tmp_path):
    closures = "from_at,to_at\n2027-01-04,2027-01-05\n2027-01-04,2027-01-05 00:00\n2027-01-04,\n"
    loaded = clean(write(tmp_path, DATED | {"closures.csv": closures}))
    assert loaded.column("closures", "to_at") == ["2027-01-06 00:00:00", "2027-01-05 00:00:00", None]


def test_shifts(tmp_path):
    shifts = "calendar_id;days;from_time;to_time\nc;Sun-Tue;6:00;24:00\nc;sat, MON;10 pm;0630\nc;Mo–Mi;7.30;12:00 AM\n"
    loaded = clean(write(tmp_path, DATED | {"shifts.csv": shifts}))
    assert loaded.column("shifts", "days") == ["Mon,Tue,Sun", "Mon,Sat", "Mon,Tue,Wed"]
    assert loaded.column("shifts", "from_time") == ["06:00:00", "22:00:00", "07:30:00"]
    assert loaded.column("shifts", "to_time") == ["24:00:00", "06:30:00", "00:00:00"]


def test_bad_shifts(tmp_path):
    loaded = read(write(tmp_path, DATED | {"shifts.csv": "calendar_id,days,from_time,to_time\nc,Mon-Fry,7.5,24:30\n"}))
    assert loaded.places == [("shifts.csv", 2, column) for column in ("days", "from_time", "to_time")]


def test_kinds_and_units(tmp_path):
    elements = "element_id,kind,units\nA, Continuous ,2.0\nB,3.0,n/a\nC,machin,0\nD,,1.5\n"
    loaded = read(write(tmp_path, {"elements.csv": elements}))
    assert loaded.rows("select kind, units from elements") == [("continuous", 2), ("3", None), *[(None, None)] * 2]
    assert [place[1:] for place in loaded.places] == [(4, "kind"), (4, "units"), (5, "units")]
    assert 'Did you mean "machine"?' in loaded.problems[0]


def test_quantities_are_exact(tmp_path):
    orders = "order_id,item_id,quantity,due\nO,X,0.004032,1\nO,X,0.07,1\nO,X,1e-15,1\n"
    loaded = read(write(tmp_path, {"jobs.csv": None, "products.csv": None, "orders.csv": orders}))
    assert loaded.column("orders", "quantity") == ["0.004032000000", "0.070000000000", None]
    assert "too small" in loaded.problems[0]


def test_limit_on_ids(tmp_path):
    loaded = read(write(tmp_path, jobs_with("job_id", ["ä" * 1000, "a" * 1001])))
    assert loaded.places == [("jobs.csv", 3, "job_id")]


def test_days_that_need_no_second_look(tmp_path):
    rows = "".join(f'c,"{days}",06:00,14:00\n' for days in ("Mon,Wed,Sun", "Tue-Thu", "Sat"))
    loaded = clean(write(tmp_path, DATED | {"shifts.csv": f"calendar_id,days,from_time,to_time\n{rows}"}))
    assert loaded.column("shifts", "days") == ["Mon,Wed,Sun", "Tue,Wed,Thu", "Sat"]

"""What the page is given."""

import random
from datetime import UTC, datetime

from engine.report import content, writing
from tests.report.pages import DATED, NUMERIC, held, queue, report_of, seconds
from tests.support.plants import Plant, at, job


def jobs_by_product(data):
    found = {product["id"]: set() for product in data["products"]}
    for peg in data["pegs"]:
        jobs = data["jobs"][peg["first_job"] : peg["last_job"] + 1]
        found[data["products"][peg["product"]]["id"]] |= {each["id"] for each in jobs}
    return found


def test_a_shared_job_belongs_to_each_product(tmp_path):
    plant = NUMERIC.but(network=[*NUMERIC.network, ("a0", "b1")])
    assert jobs_by_product(held(report_of(plant, tmp_path))) == {"A": {"a0", "a1"}, "B": {"a0", "b1", "b2"}}


def test_closed_time_is_the_gaps_between_shifts(tmp_path):
    data = held(report_of(DATED.but(closures=[(at("Wed 00:00"), at("Thu 00:00"))]), tmp_path))
    assert [(each["start"], each["finish"]) for each in data["closed"]] == [
        (seconds("Mon 16:00"), seconds("Tue 08:00")),
        (seconds("Tue 16:00"), seconds("Thu 08:00")),
    ]
    assert [(each["id"], each["length"], each["work"]) for each in data["jobs"]] == [
        ("rush cut", 28 * 3600, 12 * 3600),
        ("calm cut", 4 * 3600, 4 * 3600),
    ]


def test_a_running_job_is_frozen_and_not_launched_again(tmp_path):
    plant = queue(2).but(now=0.5, jobs=[job("j0", "M", 1, fixed_start=0), ("j1", "M", 1)])
    data = held(report_of(plant, tmp_path))
    assert [each["frozen"] for each in data["jobs"]] == [1, 0]
    assert [each["id"] for each in data["launches"]] == ["j1"]


def test_clock_changes_are_found_to_the_second(tmp_path):
    dues = [("p0", "j0", datetime(2027, 1, 4)), ("p1", "j1", datetime(2027, 12, 6))]
    offsets = held(report_of(queue(2).but(timezone="Europe/Berlin", products=dues), tmp_path))["offsets"]
    spring, autumn = (datetime(2027, month, day, 1, tzinfo=UTC).timestamp() for month, day in ((3, 28), (10, 31)))
    assert offsets[0][1] == 3600 and offsets[1:] == [[spring, 7200], [autumn, 3600]]


def test_the_days_of_a_long_plan_are_grouped(tmp_path):
    months = [(2027, 1), (2027, 7), (2028, 1), (2028, 7), (2029, 1)]  # A whole year with no job would be left out.
    dues = [(f"p{index}", f"j{index}", datetime(*month, 4, 12)) for index, month in enumerate(months)]
    data = held(report_of(queue(5).but(products=dues), tmp_path))
    assert data["periods"][0]["days"] == 7 and sum(each["days"] for each in data["periods"]) == 732
    assert sum(each["busy"] for each in data["load"]) == 300


def test_a_plan_past_the_room_keeps_its_first_jobs_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "ROOM", content.Room(jobs=3, products=2))
    report = report_of(queue(5), tmp_path)
    data = held(report)
    assert [each["id"] for each in data["jobs"]] == ["j0", "j1", "j2"]
    assert jobs_by_product(data) == {"p0": {"j0"}, "p1": {"j1"}}
    assert (data["totals"][0]["jobs"], data["totals"][0]["last_finish"]) == (5, 5)
    assert "3 of 5 jobs" in report.warnings[0] and "2 of 5 products" in report.warnings[1]


def test_long_names_cannot_swell_the_file(tmp_path, monkeypatch):
    most = report_of(queue(1), tmp_path / "small").size + 40_000
    monkeypatch.setattr(writing, "MOST_BYTES", most)
    names = [random.Random(seed).randbytes(100).hex() for seed in range(500)]  # 50,000 bytes that cannot be packed
    plant = Plant(elements=["M"], jobs=[(name, "M", 1) for name in names], products=[("P", name, 0) for name in names])
    report = report_of(plant, tmp_path)
    assert report.path.stat().st_size <= most and "of 500 jobs" in report.warnings[0]

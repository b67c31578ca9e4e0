"""Comparing plans that are written by hand."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from engine.answers.diff import compare
from engine.cli.changes import describe
from loaders import InputError, Settings
from tests.store.plans import BERLIN, DATED, write

JOBS = "insert into schedule (job_id, element_id, unit, start_at, finish_at) values"
PRODUCTS = "; insert into deliveries (product_id, due_at, finish_at) values"
OLD = f"""
    {JOBS} ('same', 'A', 1, 0, 1), ('later', 'A', 1, 1, 2), ('earlier', 'A', 1, 9, 10), ('hopped', 'A', 1, 3, 4),
        ('unit', 'B', 1, 3, 4), ('longer', 'C', 1, 3, 4), ('gone', 'C', 1, 5, 6)
    {PRODUCTS} ('same', 5, 5), ('late', 10, 10), ('less early', 20, 10), ('rescued', 10, 14), ('lost', 9, 9),
        ('redated', 8, 7), ('two lines', 5, 5), ('two lines', 30, 30)"""
NEW = f"""
    {JOBS} ('same', 'A', 1, 0, 1), ('later', 'A', 1, 1.1, 2.1), ('earlier', 'A', 1, 2, 3), ('hopped', 'B', 1, 3, 4),
        ('unit', 'B', 2, 3, 4), ('longer', 'C', 1, 3, 5), ('fresh', 'C', 1, 5, 6)
    {PRODUCTS} ('same', 5, 5), ('late', 10, 12.5), ('less early', 20, 19), ('rescued', 10, 10), ('gained', 9, 9),
        ('redated', 9, 7), ('two lines', 5, 6), ('two lines', 30, 30)"""


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("diff")
    return write(folder / "old.duckdb", OLD), write(folder / "new.duckdb", NEW)


def test_products_come_with_the_worst_news_first(plans):
    assert [
        (row["product_id"], row["change"], row["moved_by"], row["new_lateness"]) for row in compare(*plans).products
    ] == [
        ("late", "slipped", 2.5, 2.5),
        ("two lines", "slipped", 0, 1),
        ("less early", "slipped", 9, 0),
        ("rescued", "advanced", -4, 0),
        ("redated", "redated", 0, 0),
        ("gained", "gained", None, 0),
        ("lost", "lost", None, None),
    ]


def test_jobs_come_with_the_furthest_move_first(plans):
    assert [(row["job_id"], row["change"], row["moved_by"]) for row in compare(*plans).jobs] == [
        ("earlier", "moved", -7),
        ("later", "moved", Decimal("0.1")),
        ("hopped", "moved", 0),
        ("longer", "moved", 0),
        ("unit", "moved", 0),
        ("fresh", "added", None),
        ("gone", "removed", None),
    ]


def test_a_limit_shortens_the_lists_but_not_the_counts(plans):
    found = compare(*plans, limit=1)
    assert [row["job_id"] for row in found.jobs] == ["earlier", "fresh", "gone"]
    assert (found.counts["jobs_moved"], found.counts["products_slipped"]) == (5, 3)
    assert "and 4 more" in describe(found)


def test_the_totals(plans):
    old, new = compare(*plans).totals.values()
    assert list(old.values()) == [7, 7, 0, 10, 1, 4, 11]
    assert list(new.values()) == [7, 7, 0, 6, 2, 3.5, 3]


def test_the_text(plans):
    lines = [" ".join(line.split()) for line in describe(compare(*plans)).splitlines()]
    assert lines[0].startswith("3 products slipped, 1 product advanced, ")
    assert lines[-2].startswith("Here a job has moved if its start, finish, element or unit differs")
    assert "late 10 10 -> 12.5 2.5 later on time -> 2.5" in lines
    assert {"earlier A 9 -> 2 7 earlier", "hopped A -> B 3 4", "unit B unit 1 -> B unit 2 3 4"} <= set(lines)


def test_a_plan_equals_itself(plans):
    assert describe(compare(plans[0], plans[0])) == "The plans are the same: no product or job differs."


def test_dated_plans_may_differ_in_zone_and_unit(tmp_path):
    def job(hour):
        return f"{JOBS} ('J', 'A', 1, '2027-07-05 {hour}:00', '2027-07-05 20:00')"

    hours = Settings("hours", dated=True)
    [row] = compare(write(tmp_path / "a", job("08"), BERLIN), write(tmp_path / "b", job("11"), hours)).jobs
    assert (row["moved_by"], row["new_start_at"]) == (3, datetime(2027, 7, 5, 9, tzinfo=UTC))


def test_plans_that_cannot_be_compared_are_refused(plans, tmp_path):
    for other, message in [
        (write(tmp_path / "dated", settings=DATED), "One plan has dates"),
        (write(tmp_path / "hours", settings=Settings("hours")), "minutes and the other in hours"),
        (write(tmp_path / "loaded", results=[]), "loaded: It holds a plant, but no schedule"),
        (tmp_path / "missing", "missing: There is no such plan"),
    ]:
        with pytest.raises(InputError, match=message):
            compare(plans[0], other)


def test_a_lot_that_is_only_for_stock_is_no_product(plans, tmp_path):
    for_stock = f"""{OLD}, ('(stock) P', 5, 9);
        insert into products (product_id, job_id, due, for_stock) values ('(stock) P', 'same', 5, true)"""
    with_stock = write(tmp_path / "stock.duckdb", for_stock)
    assert compare(plans[0], with_stock).products == compare(with_stock, plans[0]).products == []

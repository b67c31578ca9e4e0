"""The text of `engine solve`, for plans that are written by hand."""

from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from types import SimpleNamespace

import pytest

from engine.base.wording import rough_span
from engine.cli.summary import describe
from tests.cli.running import lines, run
from tests.decisions.plants import SHORT
from tests.report.pages import plan_of
from tests.store.plans import DATED, NUMERIC, tables
from tests.support.plants import at

FIGURES = {
    "jobs": 1200,
    "products": 1,
    "late_products": 0,
    "first_start": Decimal(0),
    "last_finish": Decimal(100),
    "first_start_bound": Decimal(0),
    "total_earliness": Decimal("2.5"),
    "total_lateness": Decimal(0),
    "first_work_at": Decimal(0),
    "lateness_bound": Decimal(0),
    "lead_time_lateness": Decimal(0),
    "when_late": "least",
    "objective": None,
    "optimal": False,
    "bounds_assume": None,
    "total_changeover": Decimal(0),
    "weighted_lateness": Decimal(0),
}


def text(sql="", settings=NUMERIC, place="plan.duckdb", **figures):
    with tables(settings, sql) as con:
        told = describe(SimpleNamespace(summary=FIGURES | figures, settings=settings, engine_sql=con.sql), place)
    return told.replace('"', "'")  # Commands for Windows are in double quotes.


def test_trouble_comes_first():
    sql = """
        insert into deliveries (product_id, job_id, due_at, finish_at, lateness) values
            ('SO 1', 'a', '2027-01-04', '2027-01-04 01:30', 90), ('SO 2', 'b', '2027-01-04', '2027-01-05 02:00', 1560),
            ('SO 2', 'c', '2027-01-03', '2027-01-03 00:01', 1), ('SO 3', 'd', '2027-01-04', '2027-01-04', 0);
        insert into purchases (item_id, quantity, order_at, need_at, overdue, overdue_by) values
            ('Oak', 1200, '2027-01-01', '2027-01-03', true, 90), ('Glue', 1, '2027-01-02', '2027-01-03', false, 0);
        insert into receipts (item_id, quantity, available_at, expedite_to) values
            ('Ply', 8, '2027-01-05', '2027-01-03'), ('Ply', 9, '2027-01-06', null);
        insert into launches values ('b', 'Saw', '2027-01-02 08:00'), ('a', 'Saw', '2027-01-01')"""
    first, last = datetime(2027, 1, 1), datetime(2027, 1, 5, 2)
    figures = {"first_start": first, "first_start_bound": None, "last_finish": last, "total_lateness": Decimal(1651)}
    figures |= {"first_work_at": first, "lateness_bound": Decimal(1000), "lead_time_lateness": Decimal(90)}
    assert lines(text(sql, replace(DATED, now=first), "my plan.db", products=3, late_products=2, **figures)) == [
        "Planned 1,200 jobs for 3 products. 2 products will be late.",
        "",
        "Late products",
        "product due finish late by",
        "SO 2 Mon 2027-01-04 00:00 Tue 2027-01-05 02:00 1 d 2 h",
        "SO 1 Mon 2027-01-04 00:00 Mon 2027-01-04 01:30 1 h 30 min",
        "",
        "Overdue purchases, which should already have been ordered",
        "item quantity overdue by now order by arrives",
        "Oak 1,200 1 h 30 min Fri 2027-01-01 00:00 Sun 2027-01-03 00:00",
        "",
        "Receipts to expedite",
        "item quantity expected needed",
        "Ply 8 Tue 2027-01-05 00:00 Sun 2027-01-03 00:00",
        "Or set receipt_wait in plant.toml, to buy or make anew where that is sooner.",
        "",
        "The first launch is a on Saw, at Fri 2027-01-01 00:00.",
        "",
        "Totals",
        "first start Fri 2027-01-01 00:00",
        "last finish Tue 2027-01-05 02:00",
        "total lateness 1 d 4 h",
        "total earliness 3 min",
        "",
        "At least 60% of the lateness is unavoidable: 1 h 30 min for lead times and 15 h for overloads.",
        "Add --improve 10 to search for less lateness, or --when-late fewest to let a few products slip far.",
        "",
        "This plan has no room for error. For a margin, set on_time_target = '95%' in plant.toml.",
        "",
        "The plan is in my plan.db. `advise` finds the overtime and the receipts that save most lateness. Try next:",
        "engine advise --db 'my plan.db'",
        "engine explain 'SO 2' --db 'my plan.db'",
        "engine report plan.html --db 'my plan.db'",
    ]


def test_a_long_list_says_how_many_more_there_are():
    sql = "insert into deliveries (product_id, due_at, finish_at, lateness) select i, 0, i, i from range(1, 14) t(i)"
    shown = lines(text(sql, late_products=13))
    assert (shown[4], shown[13], shown[14]) == ("13 0 13 13", "4 0 4 4", "and 3 more")


@pytest.mark.parametrize(("bound", "suggests"), [(0, False), (5, False), ("5.01", True)])
def test_improve_is_suggested_past_a_gap_of_five_per_cent(bound, suggests):
    said = text(first_start_bound=Decimal(bound))
    assert ("--improve" in said) == suggests and "optimal" not in said
    assert (f"at most {bound} later" in said) == bool(bound)


def test_optimal_names_its_objective():
    assert "The first start is optimal" in text(optimal=True)
    assert "The earliness is optimal" in text(optimal=True, objective="earliness")


def test_a_proof_of_next_to_nothing_is_not_called_zero_per_cent():
    late = "insert into deliveries (product_id, job_id, due_at, finish_at, lateness) values ('P', 'a', 0, 2000, 2000)"
    figures = {"total_lateness": Decimal(2000), "lateness_bound": Decimal(6), "lead_time_lateness": Decimal(6)}
    assert "Under 1% of the lateness is proved to be unavoidable" in text(late, late_products=1, **figures)


def test_a_shipment_from_stock_is_not_the_start_of_work():
    sql = "insert into launches values ('ship', '(stock)', 0), ('cut', 'Saw', 20)"
    said = lines(text(sql, first_work_at=Decimal(20), first_start_bound=Decimal(23)))
    assert "Work starts at 20. In the best plan it starts at most 3 later, at 23." in said
    assert {"first start 0", "first work 20", "engine explain cut"} <= set(said) and "0 ship (stock)" not in said


@pytest.mark.parametrize(
    ("minutes", "said"),
    [
        ("0.3", "18 s"),
        ("8.4", "8 min"),
        ("413.2", "6 h 53 min"),
        ("1010", "17 h"),
        ("1435", "1 d"),
        ("3080", "2 d 3 h"),
        ("57540.6", "40 d"),
    ],
)
def test_spans_are_rounded_as_a_person_would(minutes, said):
    assert rough_span(Decimal(minutes), DATED) == said


def test_a_replan_of_a_shop_in_trouble_fits_a_screen_with_the_largest_change_first(tmp_path):
    """The saw is down for 2 hours, which takes the order of 15:00 over the night. The drill is down for 8 minutes."""
    orders = [(f"O{number}", "BOX", 1, at("Mon 09:00") + timedelta(hours=number), number + 1) for number in range(7)]
    orders += [(f"P{number}", "PEG", 1, at("Mon 09:00")) for number in range(7)]
    orders += [(f"N{number}", f"NAIL{number}", 1, at("Mon 09:00")) for number in range(12)]
    nails = [f"NAIL{number}" for number in range(12)]
    stock = [(name, 1, at("Fri 08:00")) for name in nails[:6]]
    plant = SHORT.but(orders=orders, items=[(name, 48) for name in nails], stock=stock)
    db = plan_of(plant, tmp_path)
    closures = [(at("Mon 08:00"), at("Mon 10:00"), None, "Saw"), (at("Mon 08:00"), at("Mon 08:08"), None, "Drill")]
    said = lines(run("solve", plant.but(closures=closures).write(tmp_path / "down"), "--db", db, "--from", db).stdout)
    assert len(said) <= 35 and not any("product" in line for line in said)
    assert said[4] == "O6 newly late Mon 2027-01-04 15:00 -> Tue 2027-01-05 09:00 on time -> 18 h"
    assert any(line.startswith("Overdue purchases: 6") for line in said)

"""Remedies: worked by hand, and kept when they are used."""

import json
from decimal import Decimal

import duckdb
import pytest

import engine
from tests.cli.running import lines, run
from tests.decisions.plants import CALM, SHORT
from tests.morning.random_shops import ShopDraw
from tests.report.pages import NUMERIC, plan_of
from tests.support.plants import at
from tests.support.random_plants import seeds


def spans(remedy):
    return sorted((row["element_id"], row["from_at"], row["to_at"]) for row in remedy.overtime)


def test_overtime_comes_with_the_operator_and_no_hour_more_than_is_needed(tmp_path):
    """The saw lacks 4 hours: on Saturday morning, or on two evenings. The drill has time to spare."""
    remedies = engine.advise(plan_of(SHORT, tmp_path)).remedies
    assert {(each.kind, each.lateness_saved, each.hours, *each.on_time) for each in remedies} == {
        ("overtime", 44, 8, "B")
    }
    evenings = [(name, at(f"{day} 16:00"), at(f"{day} 18:00")) for name in ("Ann", "Saw") for day in ("Mon", "Tue")]
    saturday = [(name, at("Sat 08:00"), at("Sat 12:00")) for name in ("Ann", "Saw")]
    assert sorted(map(spans, remedies)) == [evenings, saturday]


def test_a_long_evening_is_advised_where_a_short_one_is_not_enough(tmp_path):
    """The boxes take 12 hours, and are due on Monday at 20:00. With 2 hours more, they are done on Tuesday at 10:00."""
    plant = SHORT.but(orders=[("A", "BOX", 12, at("Mon 20:00"))])
    best, second = engine.advise(plan_of(plant, tmp_path)).remedies
    assert (best.lateness_saved, best.hours, second.lateness_saved, second.hours) == (16, 8, 2, 4)


def test_no_overtime_is_advised_in_a_closure(tmp_path):
    [remedy] = engine.advise(plan_of(SHORT.but(closures=[at("Sat 00:00")]), tmp_path)).remedies
    assert max(row["to_at"] for row in remedy.overtime) < at("Sat 00:00")


def test_a_receipt_is_expedited_no_further_than_it_helps(tmp_path):
    """The nails come on Friday at 08:00, so A is done at 12:00. To be on time it needs them on Thursday at 12:00."""
    stock = [("NAIL", 9, at("Fri 08:00")), ("GLUE", 9, at("Tue 08:00"))]
    db = plan_of(CALM.but(bom=[("BOX", "NAIL", 1), ("BOX", "GLUE", 1)], items=["NAIL", "GLUE"], stock=stock), tmp_path)
    [remedy] = engine.advise(db).remedies
    assert (remedy.kind, remedy.item_id, remedy.expedite_to) == ("expedite", "NAIL", at("Thu 12:00"))
    assert (remedy.lateness_saved, remedy.products, remedy.on_time) == (20, ["A"], ["A"])
    assert "1. Expediting the receipt of 9 NAIL saves 20 h on 1 order." in run("advise", "--db", db).stdout


def test_a_receipt_that_only_ships_is_expedited_too(tmp_path):
    """B keeps the plan short of time, so only the earlier receipt tells the replan that A can be sooner."""
    orders = [("A", "NAIL", 9, at("Tue 08:00")), ("B", "BOX", 2, at("Mon 08:00"))]
    db = plan_of(CALM.but(orders=orders, items=["NAIL"], stock=[("NAIL", 9, at("Fri 08:00"))]), tmp_path)
    best = engine.advise(db).remedies[0]
    assert (best.lateness_saved, best.expedite_to) == (72, at("Tue 08:00"))


def test_the_command_prints_sentences_or_json_and_changes_nothing(tmp_path):
    db = plan_of(SHORT, tmp_path)
    before = db.read_bytes()
    said = lines(run("advise", "--db", db).stdout)
    assert said[0] == "1 order will be late, by 1 d 20 h in all." and "On time: B." in said
    assert {"Sat 09 Jan 2027, 08:00 to 12:00: Ann, Saw", "Mon 04 and Tue 05 Jan 2027, 16:00 to 18:00: Ann, Saw"} <= set(
        said
    )
    best = json.loads(run("advise", "--json", "--db", db).stdout)["remedies"][0]
    assert (best["kind"], best["lateness_saved"], best["hours"], best["products"]) == ("overtime", 44, 8, ["B"])
    assert list(best["overtime"][0]) == ["element_id", "from_at", "to_at"]
    assert db.read_bytes() == before


def test_where_nothing_is_late_or_nothing_helps(tmp_path):
    assert run("advise", "--db", plan_of(CALM, tmp_path)).stdout == "No order is late, so no remedy is needed.\n"
    assert "No remedy was found" in run("advise", "--db", plan_of(NUMERIC.but(now=3), tmp_path / "jobs")).stdout


def test_a_saving_counts_from_the_plant_as_it_is_now(tmp_path):
    """With the saw down for 2 hours, A is 2 hours late, and B 46."""
    with duckdb.connect(db := plan_of(SHORT, tmp_path)) as con:
        con.execute(
            "insert into closures (element_id, from_at, to_at) values ('Saw', ?, ?)", [at("Mon 08:00"), at("Mon 10:00")]
        )
    advice = engine.advise(db)
    assert advice.total_lateness == advice.remedies[0].lateness_saved == 48 and "has changed" in advice.warnings[0]


@pytest.mark.parametrize("seed", seeds(5))
def test_each_remedy_saves_what_it_claims(tmp_path, seed):
    draw, db = ShopDraw(seed), tmp_path / "plan.duckdb"
    plant = draw.plant().but(timezone=draw.sometimes("Europe/Berlin"), on_time_target=draw.sometimes("90%"))
    late = [row | {"due": draw.hours_on(0, 60), "quantity": 60} for row in plant.orders]
    plant = plant.but(orders=late, elements=[row | {"calendar_id": "day"} for row in plant.elements])
    before = engine.solve(plant.write(tmp_path / "plant"), db).summary.total_lateness
    remedies = json.loads(run("advise", "--json", "--db", db).stdout, parse_float=Decimal)["remedies"]
    assert remedies
    for number, remedy in enumerate(remedies):
        if remedy["kind"] == "overtime":
            mended = plant.but(overtime=remedy["overtime"])
        else:
            receipt = remedy["item_id"], remedy["available_at"][:16].replace("T", " ")
            sooner = {"available_at": remedy["expedite_to"]}
            stock = [
                row | sooner if (row["item_id"], str(row["available_at"])[:16]) == receipt else row
                for row in plant.stock
            ]
            mended = plant.but(stock=stock)
        after = engine.solve(mended.write(tmp_path / f"mended {number}"), previous=db).summary.total_lateness
        assert before - after >= remedy["lateness_saved"] > 0

"""What the page says of margins and of the previous plan."""

import re

import engine
from tests.support.plants import Plant, job, solve


def test_margins_and_changes(visit, tmp_path):
    """M is down until 9, so A is late by 1. B has 1 of its 3 of safety time, and C all of it."""
    jobs = [("a", "M", 2), ("b", "N", 4), ("c", "N", 1)]
    products = [("A", "a", 10), ("B", "b", 5), ("C", "c", 20)]
    plant, db = Plant(elements=["M", "N"], jobs=jobs, products=products, now=0, safety_time=3), tmp_path / "plan.duckdb"
    solve(plant, db=db)
    closures = [{"element_id": "M", "from_at": 0, "to_at": 9}]
    solve(plant.but(closures=closures, jobs=[jobs[0], job("b", "N", 4, remaining=4), jobs[2]]), db=db, previous=db)
    page = visit(engine.write_report(db, tmp_path / "plan.html"))

    def words(part):
        return " ".join(page.inner_text(part).split())

    assert "A newly late 10 7 11 on time → 1" in words("#changes")
    assert "4 B 1 early, 2 short of its safety time" in words("#deliveries")
    assert "17 C 3 early" in words("#deliveries") and "2 of 3 from the previous plan" in words("#figures")
    for product, note in (
        ("A", "9 (4 later than before)"),
        ("B", "0 (under way)"),
        ("C", "16 (kept from the previous"),
    ):
        page.click(f"#deliveries >> text='{product}'")
        assert note in words("#picked-jobs")


def test_chances(visit, tmp_path):
    """A has time enough. B has 5 to spare of the 10 that it may overrun, which is a chance of 75%."""
    jobs, products = [("a", "M", 100), ("b", "N", 100)], [("A", "a", 900), ("B", "b", 105)]
    plant = Plant(elements=["M", "N"], jobs=jobs, products=products, now=0, on_time_target="95%")
    solve(plant, db=(db := tmp_path / "plan.duckdb"))
    page = visit(engine.write_report(db, tmp_path / "plan.html"))
    assert re.search(r"about 8[5-9]%\s+the target is 95%", page.inner_text("#figures"))
    [least_sure] = page.locator("#unsure tbody tr").all_inner_texts()
    assert re.fullmatch(r"B\s+105\s+5 early\s+7[2-7]%", least_sure.strip())
    page.click("#deliveries >> text='B'")
    assert re.search(r"7[2-7]% chance of being on time", page.inner_text("#picked"))

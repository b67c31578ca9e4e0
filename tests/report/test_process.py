"""The report shows each limit of a process plant, and each choice."""

import engine
from tests.process.test_dairy import DAIRY
from tests.report.pages import report_of
from tests.report.test_lists import SHOP

SECTIONS = ("#chosen", "#waits", "#stays", "#co-products", "#crews")


def test_the_dairy_has_a_list_for_each_rule(tmp_path, visit):
    engine.solve(DAIRY, tmp_path / "plan.duckdb").close()
    page = visit(engine.write_report(tmp_path / "plan.duckdb", tmp_path / "plan.html"))
    chosen, waits, stays, co_products, crews = (page.locator(each).inner_text() for each in SECTIONS)
    assert all(words in chosen for words in ("Buy, and do not make", "Take the route by hand", "Ship ahead"))
    assert "12 h" in waits
    assert "Vat" in stays
    assert "CREAM" in co_products
    assert "3 units" in crews


def test_another_plant_has_none_of_those_lists(tmp_path, visit):
    page = visit(report_of(SHOP, tmp_path))
    assert not any(page.locator(each).is_visible() for each in SECTIONS)

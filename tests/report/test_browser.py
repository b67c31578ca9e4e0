"""The page, as a reader uses it."""

from datetime import datetime

import pytest

from tests.answers.test_aims import CHOOSY
from tests.report.pages import DATED, NUMERIC, ORDERS, queue, report_of, seconds
from tests.support.plants import Plant, at, element, job

PLOT = "document.querySelector('#gantt .plot')"


def window(page):
    return page.evaluate(f"{PLOT}.layout.xaxis.range")


def trace(page, name):
    return page.evaluate(f"{PLOT}.data.find(each => each.name === '{name}') ?? null")


def spans(page, name):
    bars = trace(page, name)
    return sorted((start, start + length) for start, length in zip(bars["base"], bars["x"], strict=True))


def table(page, section):
    return [row.split("\t") for row in page.locator(f"{section} tbody tr:not(.group)").all_inner_texts()]


def spot(page, time):
    """The pixel of a time in the chart's first row."""
    box, (first, last) = page.locator("#gantt .plot").bounding_box(), window(page)
    return box["x"] + box["width"] * (time - first) / (last - first), box["y"] + 12


def tooltip(page, x, y):
    page.mouse.move(x - 1, y)
    page.mouse.move(x, y)
    return page.wait_for_selector("#tooltip").inner_text().split("\n")


def pick(page, name):
    page.fill("#search", name)
    page.press("#search", "Enter")


def test_a_late_plan_says_so_first(visit, tmp_path):
    page = visit(report_of(DATED, tmp_path))
    assert page.inner_text("h1") == "1 of 2 products will be late"
    assert page.locator("h2:visible").all_inner_texts()[:3] == ["Late products", "Schedule", "Work lists"]
    assert table(page, "#late") == [["rush", "Mon 4 Jan 2027, 16:00", "Tue 5 Jan 2027, 12:00", "20 h"]]
    assert table(page, "#launch") == [
        ["Mon 4 Jan 2027, 08:00", "rush cut", "Saw"],
        ["Thu 7 Jan 2027, 12:00", "calm cut", "Saw"],
    ]
    assert page.locator("#legend li:visible").all_inner_texts() == [
        "Job, coloured by product",
        "For a late product",
        "Closed",
    ]
    closed = page.evaluate(f"{PLOT}.layout.shapes.find(each => each.name === 'closed').path")
    assert closed.count("Z") == 3  # nights
    assert page.evaluate("document.querySelector('#load .plot').data[1].z") == [[1, 0.5, 0, 0.5]]


def test_zooming(visit, tmp_path):
    page = visit(report_of(NUMERIC, tmp_path))
    assert page.inner_text("h1") == "Every due date is met" and page.is_hidden("#late")
    assert spans(page, "jobs") == [(-1, 1), (1, 4), (6, 9), (9, 10)] and spans(page, "changeovers") == [(4, 6)]
    whole = window(page)
    page.click("#zoom-in")
    first, last = window(page)
    assert last - first == pytest.approx((whole[1] - whole[0]) / 2)
    page.click("#whole")
    assert window(page) == pytest.approx(whole)

    page.mouse.move(*spot(page, 2))
    page.mouse.down()
    page.mouse.move(*spot(page, 5), steps=4)
    page.mouse.up()
    page.wait_for_function(f"() => {PLOT}.data.find(each => each.name === 'jobs').x.length === 2")
    assert window(page) == pytest.approx([2, 5], abs=0.05)
    assert page.locator("#gantt .tick").count() > 5


def test_picking_a_product_by_name_and_by_its_bar(visit, tmp_path):
    page = visit(report_of(NUMERIC, tmp_path))
    pick(page, "B")
    assert table(page, "#picked-jobs") == [["b1", "Mill", "6", "9", "3"], ["b2", "Dry", "9", "10", "1"]]
    assert window(page) == pytest.approx([4, 10], abs=0.5)
    page.click("#clear")
    assert page.is_hidden("#picked-jobs") and window(page) == pytest.approx([4, 10], abs=0.5)

    page.click("#whole")
    assert tooltip(page, *spot(page, 2))[:3] == ["a1", "Product", "A"]
    page.mouse.click(*spot(page, 2))
    page.wait_for_selector("#picked-jobs")
    assert [row[0] for row in table(page, "#picked-jobs")] == ["a0", "a1"]


def test_orders_show_what_to_launch_and_buy(visit, tmp_path):
    page = visit(report_of(ORDERS, tmp_path))
    assert table(page, "#launch") == [["Wed 6 Jan 2027, 10:00", "TABLE", "2", "SO1"]]
    assert table(page, "#buy") == [["Tue 5 Jan 2027, 10:00", "Order", "LEG", "8", "Wed 6 Jan", "SO1"]]
    assert table(page, "#stock") == [["LEG", "", "8", "8", "0", ""]]
    page.click("#deliveries .link")
    assert page.inner_text("#picked-jobs h3") == "2 jobs for SO1"


def test_an_overdue_purchase_stands_out(visit, tmp_path):
    page = visit(report_of(ORDERS.but(now=at("Tue 13:00")), tmp_path))
    assert table(page, "#late")[0][::3] == ["SO1", "3 h"]
    assert table(page, "#buy")[0][:3] == ["Now: overdue", "Order", "LEG"]


def test_a_cell_of_the_load_leads_to_its_day(visit, tmp_path):
    page = visit(report_of(DATED, tmp_path))
    page.locator("#load .plot").scroll_into_view_if_needed()
    box = page.locator("#load .plot").bounding_box()
    tuesday = box["x"] + box["width"] * 1.5 / 4, box["y"] + 12
    assert tooltip(page, *tuesday) == ["Saw", "When", "Tue 5 Jan 2027", "Load", "50%", "Busy", "4 h", "Open", "8 h"]
    page.mouse.click(*tuesday)
    page.wait_for_function(f"() => {PLOT}.layout.xaxis.range[1] < {seconds('Wed 06:00')}")
    assert window(page) == pytest.approx([seconds("Tue 00:00"), seconds("Wed 00:00")], abs=2 * 3600)


def test_times_are_on_the_plants_clock_across_a_change(visit, tmp_path):
    plant = Plant(
        time_unit="hours",
        timezone="Europe/Berlin",
        elements=["Kiln"],
        jobs=[("fire", "Kiln", 6)],
        products=[("Pots", "fire", datetime(2027, 3, 28, 6))],  # 02:00 became 03:00
    )
    page = visit(report_of(plant, tmp_path))
    pick(page, "Pots")
    assert table(page, "#picked-jobs") == [["fire", "Kiln", "Sat 27 Mar 2027, 23:00", "Sun 28 Mar 2027, 06:00", "6 h"]]
    assert [tick[:2] for tick in page.locator("#gantt .tick").all_inner_texts() if tick.endswith(":00")][:5] == [
        "23", "00", "01", "03", "04",
    ]  # fmt: skip


def test_a_crowded_chart_shows_less_until_zoomed(visit, tmp_path):
    page = visit(report_of(queue(4000), tmp_path))
    assert "Less detail is shown. With 4,000 jobs in view" in page.inner_text("#detail")
    assert trace(page, "shading") and not spans(page, "jobs")
    pick(page, "p1234")
    assert page.is_hidden("#detail") and (1234, 1235) in spans(page, "jobs")


def test_a_plan_of_no_length(visit, tmp_path):
    page = visit(report_of(Plant(elements=["M"], jobs=[("a", "M", 0)], products=[("A", "a", 0)]), tmp_path))
    assert len(spans(page, "jobs")) == 1


@pytest.mark.parametrize("text", ["<img src=x onerror=alert(1)>", "</script><b>&amp; $data %{x} =1+1"])
def test_ids_stay_text(visit, tmp_path, text):
    plant = Plant(now=0, elements=[text], jobs=[job(text, text, 4)], products=[(text, text, 3)])
    page = visit(report_of(plant, tmp_path, title=text))
    assert page.title().endswith(text)
    assert table(page, "#late")[0][0] == table(page, "#deliveries")[0][1] == text
    assert table(page, "#launch")[0][1:] == [text, text]
    assert page.locator(".labels span").all_inner_texts() == [text, text]
    assert page.locator("#gantt .textpoint").all_text_contents() == [text]
    assert tooltip(page, *spot(page, 2)).count(text) == 3
    page.fill("#search", text)
    assert page.inner_text("#matches li").startswith(text)
    page.press("#search", "Enter")
    assert table(page, "#picked-jobs")[0][:2] == [text, text]
    assert page.locator("img, b").count() == 0


def test_operators_have_rows_and_a_load_is_one_bar_in_slices(visit, tmp_path):
    plant = Plant(
        elements=[element("Oven", batch_capacity=100), "Press", "Setter"],
        jobs=[job("a", "Oven", 4, size=30), job("b", "Oven", 4, size=50), job("c", "Press", 3, setup_time=1)],
        job_resources=[("c", "Setter", None, "setup")],
        products=[(name.upper(), name, 4) for name in "abc"],
    )
    page = visit(report_of(plant, tmp_path))
    assert spans(page, "jobs") == [(0, 4), (0, 4), (1, 2), (1, 4)]
    assert sorted(trace(page, "jobs")["width"]) == [10, 10, 20, 20]
    x, y = spot(page, 1.5)
    assert "1, with 2 jobs: 80 of 100 full" in "".join(tooltip(page, x, y - 3))
    pick(page, "C")
    assert table(page, "#picked-jobs")[0][:3] == ["c", "Press", "Setter (setup)"]


def test_a_lot_for_stock_is_not_among_the_deliveries(visit, tmp_path):
    items = [{"item_id": "Nut", "lead_time": 2, "safety_stock": 5}]
    plant = Plant(elements=["Saw"], items=items, orders=[("O", "Nut", 5, 100)], stock=[("Nut", 5)], now=0)
    page = visit(report_of(plant, tmp_path))
    assert [row[1] for row in table(page, "#deliveries")] == ["O"]
    assert "The first" not in page.inner_text("#deliveries")


def test_weights_changeovers_and_later_choices(visit, tmp_path):
    page = visit(report_of(CHOOSY, tmp_path))
    figures = " ".join(page.inner_text("#figures").lower().split())
    assert "weighted lateness 5 " in figures and "changeovers 3 " in figures and "later choice 1 " in figures
    assert table(page, "#late") == [["A", "2.5", "2", "4", "2"]]
    assert table(page, "#choices") == [["0", "a", "", "<N>", "M"], ["0", "a", "setter", "Bob", "Ann"]]

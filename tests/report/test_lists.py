"""The work lists, the stock chart, the buyer's list and the printed pages, as a reader uses them."""

import re
from datetime import timedelta

import openpyxl
import pytest

import engine
from engine.report import content
from tests.report.pages import plan_of, report_of, seconds
from tests.report.test_browser import pick, spot, table, tooltip, window
from tests.support.plants import Plant, at, element

# A: the lathe from Monday 14:00 to Tuesday 10:00, with the setter for the first hour, and then the drill until 13:00.
# B: the lathe on Wednesday from 11:00 to 14:00, and then the drill until 16:00. The steel takes a day to come.
SHOP = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=[element(name, calendar_id="day") for name in ("Lathe", "Drill", "Setter")],
    shifts=[("day", "Mon-Fri", "08:00", "16:00")],
    orders=[("A", "PIN", 3, at("Tue 13:00")), ("B", "PIN", 2, at("Wed 16:00"))],
    routings=[("PIN", 10, "Lathe", 1, 1), ("PIN", 20, "Drill", 1)],
    step_resources=[("PIN", 10, "Setter", None, "setup")],
    bom=[("PIN", "STEEL", 10), ("PIN", "OIL", 1)],
    items=[("STEEL", 24), ("OIL", 24)],
    stock=[("STEEL", 30), ("OIL", 9)],
)
SIZES = """[...document.querySelectorAll('main *, #sheets *')]
    .filter(each => each.checkVisibility() && [...each.childNodes].some(child => child.nodeType === 3))
    .map(each => parseFloat(getComputedStyle(each).fontSize) * each.currentCSSZoom)"""


def busy_shop(orders):
    """Each order takes half an hour on each machine, and needs a part of its own. Ten are due on each day."""
    due = [at("Tue 00:00") + timedelta(days=number // 10) for number in range(orders)]
    return Plant(
        time_unit="hours",
        now=at("Mon 00:00"),
        elements=["Saw", "Drill"],
        orders=[(f"O{number}", f"I{number}", 1, due[number]) for number in range(orders)],
        routings=[(f"I{number}", *step, 0.5) for number in range(orders) for step in ((10, "Saw"), (20, "Drill"))],
        bom=[(f"I{number}", f"PART{number}", 1) for number in range(orders)],
        items=[(f"PART{number}", 1) for number in range(orders)],
    )


def groups(page, section):
    return page.locator(f"{section} tr.group").all_inner_texts()


def pages_in(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def test_a_machine_and_an_operator_are_found_and_listed_by_day(visit, tmp_path):
    page = visit(report_of(SHOP, tmp_path))
    pick(page, "lathe")
    assert groups(page, "#work") == ["Mon 4 Jan 2027", "Wed 6 Jan 2027"]
    assert table(page, "#work") == [
        ["14:00", "Tue 10:00", "A", "PIN", "3", "A/PIN/10", "", "Drill", "with Setter (setup)"],
        ["11:00", "14:00", "B", "PIN", "2", "B/PIN/10", "11:00", "Drill", "with Setter (setup)"],
    ]
    page.select_option("#work-element", label="Setter")
    assert [(row[0], row[1], row[-1]) for row in table(page, "#work")] == [
        ("14:00", "15:00", "setup on Lathe"),
        ("11:00", "12:00", "setup on Lathe"),
    ]
    page.select_option("#work-days", "1")
    assert len(table(page, "#work")) == 1 and "1 later job for Setter, from Wed 6 Jan" in page.inner_text("#work")


def test_a_setters_bar_has_the_setters_times(visit, tmp_path):
    page = visit(report_of(SHOP, tmp_path))
    x, y = spot(page, seconds("Mon 14:30"))
    assert tooltip(page, x, y + 56)[1:7] == [
        *("Set up by", "Setter"),
        *("From", "Mon 4 Jan 2027, 14:00"),
        *("Until", "Mon 4 Jan 2027, 15:00"),
    ]


@pytest.mark.parametrize("means", ["mouse", "touch", "keyboard"])
def test_a_cell_of_the_load_lists_its_jobs(visit, tmp_path, means):
    """The lathe is the busiest. On Tuesday it finishes the job of Monday."""
    page = visit(report_of(SHOP, tmp_path), has_touch=means == "touch")
    pick(page, "B")
    plot = page.locator("#load .plot")
    tuesday = {"x": plot.bounding_box()["width"] / 2, "y": 12}
    if means == "keyboard":
        plot.press("Enter")
        plot.press("ArrowRight")
    else:
        (plot.tap if means == "touch" else plot.click)(position=tuesday, force=True)
    page.wait_for_selector("#cell-jobs")
    assert page.inner_text("#cell-jobs h3").startswith("Lathe · Tue 5 Jan 2027 · load 25%")
    assert [row[:3] for row in table(page, "#cell-jobs")] == [["Mon 14:00", "10:00", "A"]]
    assert page.is_hidden("#picked") and window(page)[1] < seconds("Wed 06:00")


def test_a_tap_shows_a_bars_details(visit, tmp_path):
    page = visit(report_of(SHOP, tmp_path), has_touch=True)
    page.touchscreen.tap(*spot(page, seconds("Mon 15:00")))
    page.wait_for_selector("#picked")
    assert "3 × PIN" in page.inner_text("#tooltip") and page.is_visible("#tooltip")


def test_the_stock_chart_has_dates_a_scale_and_a_search(visit, tmp_path):
    page = visit(report_of(SHOP, tmp_path))
    page.fill("#stock input", "oil")
    assert page.inner_text("#stock h3") == "Balance of OIL" and [row[0] for row in table(page, "#stock")] == ["OIL"]
    curve = page.evaluate("document.querySelector('#stock .plot').data[0]")
    steps = dict(zip(curve["x"], curve["y"], strict=True))
    assert [steps[seconds(time)] for time in ("Mon 08:00", "Mon 14:00", "Wed 11:00")] == [9, 6, 4]
    assert "Tue 5 Jan 2027" in "".join(page.locator("#stock .xtick").all_text_contents())
    assert {"0", "8"} <= set(page.locator("#stock .ytick").all_text_contents())
    page.fill("#stock input", "")
    page.click("#stock td >> text=STEEL")
    assert page.inner_text("#stock h3") == "Balance of STEEL"


def test_the_buyers_list_has_whole_weeks_a_filter_and_the_way_to_the_rest(visit, tmp_path, monkeypatch):
    """A week has 70 purchases. With room for 150, the page holds two weeks."""
    monkeypatch.setattr(content, "_LISTED", 15)
    page = visit(report_of(busy_shop(160), tmp_path))
    assert groups(page, "#buy") == ["Week of Mon 4 Jan 2027"] and len(table(page, "#buy")) == 70
    page.click("#buy >> text=Show more")
    assert len(table(page, "#buy")) == 140
    assert "no room for 20 later actions. To get them all, run: engine export actions.csv" in page.inner_text("#buy")
    page.fill("#buy input", "part13 order")
    assert {row[2] for row in table(page, "#buy")} == {"PART13", *(f"PART13{last}" for last in range(10))}


def test_each_element_prints_as_one_sheet_of_whole_days(visit, tmp_path):
    page = visit(report_of(busy_shop(70), tmp_path))
    page.evaluate("window.print = () => {}")
    page.click("#print-lists")
    assert pages_in(page.pdf(format="A4")) == 2
    page.click("#print-list")
    assert pages_in(page.pdf(format="Letter")) == 1

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert page.locator(".sheet h2").all_inner_texts() == ["Saw", "Drill"]
    rows = table(page, ".sheet:first-child")
    assert len(rows) == 10 * len(groups(page, ".sheet:first-child")) >= 20
    assert f"The plan has {70 - len(rows)} later jobs for Saw" in page.inner_text(".sheet:first-child")
    assert len(table(page, "#deliveries")) == len(table(page, "#buy")) == 70
    assert min(page.evaluate(SIZES)) * 0.75 >= 8  # points
    assert page.evaluate("Math.max(...[...document.querySelectorAll('table')].map(each => each.offsetWidth))") <= 690
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    page.emulate_media(media="screen")
    assert page.locator(".sheet").count() == 0 and len(table(page, "#deliveries")) == 10

    page.uncheck("#one-sheet")
    page.click("#print-list")
    assert pages_in(page.pdf(format="A4")) > 1


def test_a_change_names_the_line_that_is_late_with_its_own_dates(visit, tmp_path):
    """The order's last line stays on Wednesday. With the lathe down until Tuesday, its first line is 2 hours late."""
    plant = SHOP.but(orders=[("A", "PIN", 3, at("Tue 13:00")), ("A", "OIL", 1, at("Wed 16:00"))])
    db = plan_of(plant, tmp_path)
    down = plant.but(closures=[(at("Mon 08:00"), at("Tue 08:00"), None, "Lathe")])
    engine.solve(down.write(tmp_path / "down"), db, previous=db)
    page = visit(engine.write_report(db, tmp_path / "plan.html"))
    due, finish = "Tue 5 Jan 2027, 13:00", "Tue 5 Jan 2027, 15:00"
    assert table(page, "#changes") == [["A", "PIN", "newly late", due, due, finish, "on time → 2 h"]]
    assert table(page, "#late")[0][-1] == "Closure of Lathe"


def test_pins_and_overtime_are_shown(visit, tmp_path):
    pins = [("A/PIN/20", None, at("Tue 16:00")), ("B/PIN/20", None, at("Thu 18:00"))]
    page = visit(report_of(SHOP.but(pins=pins, overtime=[("Drill", at("Tue 16:00"), at("Tue 19:00"))]), tmp_path))
    assert [(row[0], row[-1]) for row in table(page, "#pins")] == [
        ("B/PIN/20", "Not kept: the element or an operator is not open then"),
        ("A/PIN/20", "Kept"),
    ]
    assert table(page, "#overtime")[0][::2] == ["Drill", "Tue 5 Jan 2027, 19:00", "1 job"]
    assert {"Frozen or pinned", "Overtime"} <= set(page.locator("#legend li:visible").all_inner_texts())
    pick(page, "Drill")
    assert table(page, "#work")[0][-1] == "pinned; overtime"


def test_the_workbook_has_the_same_lists(tmp_path):
    engine.export_plan(plan_of(SHOP, tmp_path), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames[-3:] == ["List Drill", "List Lathe", "List Setter"]
    header, first, _ = book["List Setter"].values
    assert dict(zip(header, first, strict=True)) == {
        **{"Day": at("Mon 00:00"), "Start": at("Mon 14:00"), "Finish": at("Mon 15:00"), "Order": "A", "Item": "PIN"},
        **{"Quantity": 3, "Job": "A/PIN/10", "Parts ready": None, "Goes to": "Drill", "On": "Lathe"},
    }

"""Stock as a warehouse lists it: with items that nothing needs, and rows below zero."""

import pytest

import engine
from tests.orders.plants import write


def solved(folder, stock):
    return engine.solve(write(folder, orders=["O,Pin,5,100"], items=["Pin,1"], stock=stock))


@pytest.mark.parametrize(
    ("stock", "bought", "release"),
    [
        (["Pin,10", "Pin,-9"], 4, None),
        (["Pin,-3"], 5, None),
        (["Pin,-3", "Pin,2,40"], 3, 40),
        (["Pin,6", "Pin,-2", "Pin,1,40", "Pin,9,70"], None, 40),
    ],
)
def test_a_negative_row_is_taken_off_what_is_on_hand(tmp_path, stock, bought, release):
    plan = solved(tmp_path, stock)
    assert plan.sql("select sum(quantity), (select max(release) from jobs) from purchases").fetchall() == [
        (bought, release)
    ]
    assert [each.name for each in plan.warnings] == ["negative-stock"]


def test_unneeded_stock_gets_one_line_that_starts_with_a_likely_slip(tmp_path):
    [warning] = solved(tmp_path, ["Broom,3", "PIN,2", "Soap,1"]).warnings
    assert warning.startswith("stock.csv, row 3") and 'Did you mean "Pin"? The same goes for 2 more rows' in warning


@pytest.mark.parametrize(("kit", "warned"), [("Kit", True), ("Kit,0", False)])
def test_an_assembly_that_takes_no_time_is_named(tmp_path, kit, warned):
    plan = engine.solve(write(tmp_path, orders=["O,Kit,1,100"], bom=["Kit,Pin,2"], items=["Pin,1", kit]))
    assert plan.summary.first_start == 99
    assert ['"Kit" has no routing and no lead_time' in each for each in plan.warnings] == [True] * warned

import pytest

from engine.orders import limits
from loaders import InputError
from tests.orders.plants import exploded, loaded, problems, warnings

PLANT = {"orders": ["O,Table,1,100"], "routings": ["Table,10,M1,1"], "bom": ["Table,Leg,4"], "items": ["Leg"]}


def chain(levels, quantity):
    bom = [f"L{level},L{level + 1},{quantity}" for level in range(levels)]
    return {"orders": ["O,L0,1,100"], "bom": bom, "items": [f"L{levels}"]}


@pytest.mark.parametrize(
    ("table", "line", "place", "words"),
    [
        ("orders", "P,Tabel,1,100", "row 3, column item_id", 'listed in items.csv. Did you mean "Table"?'),
        ("routings", "Table,20,M11,1", "row 3, column element_id", 'is not in elements.csv. Did you mean "M1"?'),
        ("routings", "Table,10.0,M1,2", "row 3, column step", "already in row 2"),
        ("bom", "Table,Legs,1", "row 3, column component_id", 'Did you mean "Leg"?'),
        ("bom", "Table,Leg,1,20", "row 3, column step", '"Table" has no step 20'),
        (
            "bom",
            "Leg,Table,1",
            "row 3, column component_id",
            "Leg > Table > Leg. Remove or correct one of the rows 3, 2",
        ),
        ("bom", "Leg,Leg,1", "row 3, column component_id", "itself: Leg > Leg."),
        ("items", "Leg,5", "row 3, column item_id", "already in row 2"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, table, line, place, words):
    [problem] = problems(*loaded(tmp_path, **{**PLANT, table: [*PLANT.get(table, []), line]}))
    assert str(problem).startswith(f"{table}.csv, {place}: ")
    assert words in problem.message


def test_alternatives_must_agree_on_lag_and_family(tmp_path):
    plant = {**PLANT, "routings": ["Table,10,M1,1,,1,red", "Table,10,M2,1,,2,blue"]}
    found = problems(*loaded(tmp_path, **plant))
    assert [(each.row, each.column) for each in found] == [(3, "lag"), (3, "family")]


def test_a_machine_cannot_have_a_reserved_name(tmp_path):
    [problem] = problems(*loaded(tmp_path, **PLANT, elements=["M1", "(purchase)", "(stock),unlimited"]))
    assert (problem.file, problem.row) == ("elements.csv", 3)


def test_a_misspelt_routing_or_parent_gets_a_warning(tmp_path):
    assert warnings(*loaded(tmp_path, **PLANT)) == []
    plant = {**PLANT, "routings": ["Tabel,10,M1,1"], "bom": ["Tablle,Leg,4"], "items": ["Leg", "Table"]}
    routing, parent = warnings(*loaded(tmp_path, **plant))
    assert routing.startswith("routings.csv, row 2") and routing.endswith('Did you mean "Table"?')
    assert parent.startswith("bom.csv, row 2") and parent.endswith('Did you mean "Table"?')


def test_a_long_cycle_is_a_cycle_and_is_shown_folded(tmp_path):
    plant = chain(70, 1)
    [problem] = problems(*loaded(tmp_path, **{**plant, "bom": [*plant["bom"], "L70,L0,1"]}))
    assert "L0 > L1 > L2 > L3 > L4 > L5 > ... > L66 > L67 > L68 > L69 > L70 > L0." in problem.message


def test_fifty_levels_are_allowed(tmp_path):
    assert exploded(tmp_path, **chain(50, 1))("select count(*) from jobs") == [(51,)]


def test_a_bom_that_doubles_at_each_of_60_levels_is_refused(tmp_path):
    bom = [f"{one}{level},{other}{level + 1},1" for level in range(60) for one in "AB" for other in "AB"]
    [problem] = problems(*loaded(tmp_path, orders=["O,A0,1,100"], bom=bom, items=["A60", "B60"]))
    assert '"A51" lies more than 50 levels down' in problem.message


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        (chain(45, 2), 'bom.csv, row 41, column quantity: The order "O" needs 1,099,511,627,776 of "L40"'),
        ({**chain(1, 10**12), "orders": [f"O,L0,{10**12},100"]}, "bom.csv, row 2, column quantity"),
        ({**chain(1, 0), "orders": [f"O,L0,{10**12},100"] * 2}, 'orders.csv: The order "O" needs 2,000,000,000,000'),
        ({**PLANT, "orders": ["O,Table,2000000000,100"]}, "routings.csv, row 2, column run_time: A lot of 2,000,"),
        (
            {**PLANT, "orders": ["O,Table,1,9", "P,Table,1,9"], "elements": ["M1,4"]},
            "one job, but the orders give it 2",
        ),
    ],
)
def test_too_much_is_refused(tmp_path, plant, message):
    with pytest.raises(InputError, match=message):
        exploded(tmp_path, **plant)


@pytest.mark.parametrize(("limit", "words"), [("MAX_JOBS", "4 jobs"), ("MAX_NEEDS", "4 needs")])
def test_the_explosion_stops_at_the_level_that_passes_a_limit(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match=f"at least {words}"):
        exploded(tmp_path, **chain(10, 1))

"""Tables in the shapes in which systems export them."""

from decimal import Decimal

import pytest
import xlsxwriter

from tests.loaders.plants import SHOP, SMALL, clean, read, refusal, shop, write

ORDERS = "order_id,item_id,quantity,due"
DUE = "2027-03-05 14:00"


def links(loaded):
    return loaded.rows("select parent_id, component_id, quantity from bom order by rowid")


def test_an_empty_id_continues_the_one_above_with_its_head(tmp_path):
    orders = f"{ORDERS},priority\nO,Shelf,5,{DUE},1\n,Peg,2,,\n ,Peg,3,2027-03-09 09:00,\nP,Peg,1,{DUE},\n,Peg,4,,"
    loaded = clean(shop(tmp_path, orders=orders))
    assert loaded.rows("select order_id, day(due), priority from orders") == [
        *(("O", 5, 1), ("O", 5, 1), ("O", 9, 1)),
        *(("P", 5, None), ("P", 5, None)),
    ]
    assert "orders.csv: row 3 has no" in loaded.warnings


@pytest.mark.parametrize("rows", ["Shelf,Peg,4\n,Board,1", "Shelf,,\n,Peg,4\n,Board,1"])
def test_a_parent_on_its_first_line_only(tmp_path, rows):
    loaded = clean(shop(tmp_path, bom=f"parent_id,component_id,quantity\n{rows}"))
    assert links(loaded) == [("Shelf", "Peg", 4), ("Shelf", "Board", 1)]


def test_a_first_row_with_no_id_continues_nothing(tmp_path):
    assert read(shop(tmp_path, orders=f"{ORDERS}\n,Shelf,5,{DUE}")).places == [("orders.csv", 2, "order_id")]


def indented(levels, header="Level,Part No,Qty"):
    parts = ["Shelf,", "Side,2", "Peg,4", "Board,1", "Peg,3"]
    return "\n".join([header, *(f"{level},{part}" for level, part in zip(levels.split("|"), parts, strict=True))])


TREE = [("Shelf", "Side", 2), ("Side", "Peg", 4), ("Shelf", "Board", 1), ("Board", "Peg", 3)]


@pytest.mark.parametrize(
    "levels",
    [
        *("0|1|2|1|2", "1|2|3|2|3", "0|.1|..2|.1|..2", "1|1.1|1.1.1|1.2|1.2.1"),
        *("0|1|1.1|2|2.1", "1.0|1.1|1.1.1|1.10|1.10.1", "|.|..|.|..", "0.0|1.0|2.0|1.0|2.0"),
    ],
)
def test_an_indented_bill(tmp_path, levels):
    loaded = clean(shop(tmp_path, bom=indented(levels)))
    assert links(loaded) == TREE and 'with "Shelf" at the top' in loaded.warnings


def test_an_indented_bill_under_other_headers(tmp_path):
    assert links(clean(shop(tmp_path, bom=indented("0|1|1.1|2|2.1", "ITEM NO.,PART NUMBER,QTY.")))) == TREE
    with_steel = "\n".join(
        f"{row},{'Material' if row[0] == 'L' else 'oak'}" for row in indented("0|1|2|1|2").split("\n")
    )
    assert links(clean(shop(tmp_path, bom=with_steel))) == TREE
    shop(tmp_path, bom=indented("0|1|2|1|2", "Tiefe,Was,Qty"))
    assert links(clean(tmp_path, settings={"columns": {"bom": {"level": "Tiefe", "component_id": "Was"}}})) == TREE


@pytest.mark.parametrize(("again", "warned"), [(4, False), (8, True)])
def test_an_assembly_that_is_listed_twice_counts_once(tmp_path, again, warned):
    loaded = clean(
        shop(tmp_path, bom=f"level,part,qty\n0,Shelf,1\n1,Side,2\n2,Peg,4\n0,Desk,1\n1,Side,1\n2,Peg,{again}")
    )
    assert links(loaded) == [("Shelf", "Side", 2), ("Side", "Peg", 4), ("Desk", "Side", 1)]
    assert ("row 6 lists other parts" in loaded.warnings) == warned


@pytest.mark.parametrize(
    ("levels", "row", "words"),
    [
        ("0|1|3|1|2", 4, "has no parent"),
        ("0|1|x|1|2", 4, "is not a level"),
        ("1|1|2|1|2", 2, "add a first row of level 0"),
    ],
)
def test_a_faulty_level(tmp_path, levels, row, words):
    loaded = read(shop(tmp_path, bom=indented(levels)))
    assert loaded.places == [("bom.csv", row, "Level")] and words in loaded.problems[0]


def test_an_indented_sheet_with_native_numbers(tmp_path):
    with xlsxwriter.Workbook(shop(tmp_path) / "bom.xlsx") as book:
        sheet = book.add_worksheet()
        rows = [["Level", "Part", "Qty"], [1, "Shelf"], [1.1, "Side", 2], ["1.1.1", "Peg", 4], [1.2, "Board", 0.125]]
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    assert links(clean(tmp_path)) == [*TREE[:2], ("Shelf", "Board", Decimal("0.125"))]


@pytest.mark.parametrize(
    ("table", "text", "total"),
    [
        *(
            ("orders", SHOP["orders"], each)
            for each in ("Total,,5,", ",Grand total:,5,", "O Total,,5,", ",,5,", "*,,5,")
        ),
        ("routings", SHOP["routings"], "Summe,,,3"),
        ("shifts", SHOP["shifts"], "Total,,,40"),
        ("bom", "parent_id,component_id,quantity\nShelf,Peg,4", "Total for Shelf,,4"),
        ("closures", "from_at\n2027-03-02", "Total"),
        ("stock", "item_id,quantity\nShelf,4", "TOTAL,4"),
        ("items", "item_id\nPeg", "Итого"),
        ("elements", "element_id,calendar_id,units\nDrill,early,2", "Total,,2"),
    ],
)
def test_a_row_of_totals_is_skipped(tmp_path, table, text, total):
    loaded = clean(shop(tmp_path, **{table: f"{text}\n{total}"}))
    assert len(loaded.rows(f"from {table}")) == 1
    assert loaded.warnings == f"{table}.csv: row 3 is skipped, as it is a row of totals."


def test_what_is_only_named_total_stays(tmp_path):
    bom = "parent_id,component_id,quantity\nShelf,Total,4\n,Total oil,1"
    loaded = clean(shop(tmp_path, bom=bom, items="item_id\nTotal oil\nTotal"))
    assert (len(links(loaded)), loaded.column("items", "item_id")) == (2, ["Total oil", "Total"])


def test_pages_are_joined_and_rows_keep_their_numbers(tmp_path):
    page = f"Open orders, page {{}}\n{ORDERS}\n-----,-----,-----,-----\n"
    text = f"{page.format(1)}O,Shelf,5,{DUE}\nSubtotal,,5,\nPage 1 of 2\n\n{page.format(2)}P,Shelf,1,{DUE}\n,Peg,x,"
    loaded = read(shop(tmp_path, orders=text))
    assert loaded.column("orders", "order_id") == ["O", "P", "P"]
    assert loaded.places == [("orders.csv", 12, "quantity")]


def test_a_repeated_header_in_a_table_of_ids(tmp_path):
    loaded = clean(write(tmp_path, {"network.csv": "from_job,to_job\nA,B\nfrom_job,to_job\nB,C\n"}))
    assert loaded.column("network", "from_job") == ["A", "B"]


@pytest.mark.parametrize(("cell", "due"), [("46451", "2027-03-05 00:00:00"), ('"46451,75"', "2027-03-05 18:00:00")])
@pytest.mark.parametrize("sign", ["shifts", "now", "closures"])
def test_day_numbers_are_dates_where_the_rest_is_dated(tmp_path, cell, due, sign):
    files = {
        "shifts": {"shifts.csv": SHOP["shifts"]},
        "now": {"plant.toml": "now = 2027-03-01"},
        "closures": {"closures.csv": "from_at\n2 March 2027"},
    }[sign]
    loaded = clean(write(tmp_path, files | {"products.csv": f"product_id,job_id,due\nP,A,{cell}"}))
    assert loaded.column("products", "due") == [due] and "a spreadsheet's dates" in loaded.warnings


def test_day_numbers_stay_numbers_in_a_numeric_plant(tmp_path):
    assert not clean(
        write(tmp_path, {"products.csv": "product_id,job_id,due\nP,A,46451"}), now=46000
    ).plant.settings.dated


def test_steps_priorities_and_quantities_in_words(tmp_path):
    steps = "".join(f"\nShelf,{step},Drill,1" for step in ("OP10", "Op 020", "step-30", "0040"))
    ranks = "".join(f"\nO,Shelf,2 pcs,{DUE},{rank}" for rank in ("Urgent", "HIGH", "Normal", "low", "P7", "2 - High"))
    loaded = clean(
        shop(tmp_path, routings=f"item_id,step,element_id,run_time{steps}", orders=f"{ORDERS},priority{ranks}")
    )
    assert loaded.rows("select step from routings") == [(10,), (20,), (30,), (40,)]
    assert loaded.rows("select priority, quantity from orders") == [(rank, 2) for rank in (1, 2, 3, 4, 7, 2)]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp932", "旋盤 フライス盤 組立ライン"),
        ("gbk", "车床 铣床 装配线"),
        ("cp950", "車床 銑床 裝配線"),
        ("cp949", "선반 밀링머신 조립라인 도장"),
        ("cp1250", "Piła Giętarka Wytłaczarka"),
        ("cp1250", "Řezačka Soustruh Svářečka"),
        ("cp1250", "Fűrész Esztergagép"),
        ("cp1252", "Fräse Säge Kühlofen"),
        ("cp1252", "Pièce Máquina Høvl 5m³"),
        ("cp1251", "ПЕЧЬ ПИЛА"),
    ],
)
def test_code_pages(tmp_path, page, names):
    loaded = clean(write(tmp_path, {"elements.csv": "\r\n".join(["element_id", *names.split()]).encode(page)}))
    assert loaded.column("elements", "element_id") == names.split() and page in loaded.warnings


def test_an_unclear_code_page_lists_the_choices(tmp_path):
    assert "cp949 (Korean)" in refusal(write(tmp_path, SMALL | {"elements.csv": "element_id\n선반".encode("cp949")}))


def test_a_row_whose_kind_is_machine_is_not_taken_for_the_header(tmp_path):
    said = refusal(write(tmp_path, {"elements.csv": "Thing,kind,units\nM,machine,1\nN,continuous,1\n"}))
    assert "element_id is missing" in said
    assert '"Thing"' in said

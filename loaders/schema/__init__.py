"""The input tables. This one definition drives reading, validation, column comments and the reference page."""

from loaders.schema import decisions, equipment, jobs, orders, resources
from loaders.schema.declaration import KINDS, LEVEL, NO_STEPS, OUTLINE, AnyTable, Column, Form, Names, Table, Type
from loaders.schema.limits import (
    ANY_RATIO_BYTES,
    MAX_CELL_LENGTH,
    MAX_COUNT,
    MAX_GZIP_BYTES,
    MAX_ID_LENGTH,
    MAX_LINE_LENGTH,
    MAX_NUMERIC_MOMENT,
    MAX_PACKING_RATIO,
    MAX_QUANTITY,
    MAX_RANK,
    MAX_SHEET_CELLS,
    MAX_SPAN,
    MAX_STEP,
    MAX_WORKBOOK_BYTES,
    YEARS,
)

TABLES = {
    table.name: table
    for tables in (
        [equipment.ELEMENTS],
        jobs.TABLES,
        equipment.TABLES,
        orders.TABLES,
        resources.TABLES,
        decisions.TABLES,
    )
    for table in tables
}
JOB_FORM = tuple(table.name for table in TABLES.values() if table.form == "jobs")
ORDER_FORM = tuple(table.name for table in TABLES.values() if table.form == "orders")

__all__ = [
    "ANY_RATIO_BYTES",
    "AnyTable",
    "Column",
    "Form",
    "JOB_FORM",
    "KINDS",
    "LEVEL",
    "MAX_CELL_LENGTH",
    "MAX_COUNT",
    "MAX_GZIP_BYTES",
    "MAX_ID_LENGTH",
    "MAX_LINE_LENGTH",
    "MAX_NUMERIC_MOMENT",
    "MAX_PACKING_RATIO",
    "MAX_QUANTITY",
    "MAX_RANK",
    "MAX_SHEET_CELLS",
    "MAX_SPAN",
    "MAX_STEP",
    "MAX_WORKBOOK_BYTES",
    "NO_STEPS",
    "Names",
    "ORDER_FORM",
    "OUTLINE",
    "TABLES",
    "Table",
    "Type",
    "YEARS",
]

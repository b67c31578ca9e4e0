"""The input tables. This one definition drives reading, validation, column comments and the reference page."""

from dataclasses import dataclass
from enum import Enum


class Type(Enum):
    """What a column holds. `Settings.sql_type` gives the SQL type."""

    ID = "id"  # VARCHAR, as typed but for outer spaces
    KIND = "kind"  # VARCHAR, one of KINDS
    SPAN = "duration"  # DOUBLE, in the plant's time unit, from 0 to MAX_SPAN
    MOMENT = "time"  # DECIMAL(18,6), TIMESTAMP or TIMESTAMPTZ
    UNTIL = "end time"  # a MOMENT, where a bare date includes that day: it is stored as the next midnight
    COUNT = "count"  # INTEGER, from 1
    RANK = "whole number"  # INTEGER, from 0
    STEP = "step"  # DECIMAL(18,6)
    QUANTITY = "quantity"  # DECIMAL(38,12), from 0 to MAX_QUANTITY
    DAYS = "days"  # VARCHAR, stored as a list of English days: Mon,Tue,Wed
    TIME_OF_DAY = "time of day"  # TIME, where 24:00 is valid


KINDS = ("machine", "continuous", "unlimited", "1", "2", "3", "4")
MAX_SPAN = 10**9
MAX_NUMERIC_MOMENT = 10**11
MAX_QUANTITY = 10**12
MAX_COUNT = 10**6
MAX_RANK = 10**9
MAX_STEP = 10**11
YEARS = (1900, 2199)  # Closures may reach beyond, to stand for "always" and "for good".


@dataclass(frozen=True)
class Column:
    name: str
    type: Type
    comment: str
    required: bool = False


@dataclass(frozen=True)
class Table:
    name: str
    comment: str
    columns: tuple[Column, ...]


def _table(name: str, comment: str, *columns: Column) -> tuple[str, Table]:
    return name, Table(name, comment, columns)


_PRIORITY = Column("priority", Type.RANK, "When something must slip, 1 slips last and a row with none slips first.")

TABLES = dict(
    [
        _table(
            "elements",
            "The equipment. One row per element.",
            Column("element_id", Type.ID, "The element's name.", required=True),
            Column(
                "kind",
                Type.KIND,
                "machine (the default), continuous or unlimited; or the paper's 2 and 3 (continuous), "
                "1 and 4 (unlimited, one job only).",
            ),
            Column(
                "min_idle",
                Type.SPAN,
                "The shortest pause allowed, in working time. By default a machine may pause freely, "
                "and a continuous element never.",
            ),
            Column("equipment_id", Type.ID, "Elements with the same value are one physical machine."),
            Column("units", Type.COUNT, "The number of identical machines; 1 by default."),
            Column("calendar_id", Type.ID, "The calendar in shifts that it works to. With none, it is always open."),
        ),
        _table(
            "jobs",
            "The work. One row per job.",
            Column("job_id", Type.ID, "The job's name.", required=True),
            Column("element_id", Type.ID, "The element that does it.", required=True),
            Column("duration", Type.SPAN, "Working time. A job of zero duration takes no capacity.", required=True),
            Column("release", Type.MOMENT, "The job starts no earlier."),
            Column("fixed_start", Type.MOMENT, "The start of a running or frozen job. It may lie before now."),
            Column("family", Type.ID, "The job's family in setups."),
        ),
        _table(
            "network",
            "The order of work. One row per link; a repeated link counts once, with its largest lag.",
            Column("from_job", Type.ID, "The earlier job.", required=True),
            Column("to_job", Type.ID, "The later job.", required=True),
            Column("lag", Type.SPAN, "The least clock time between the two; 0 by default."),
        ),
        _table(
            "products",
            "The due dates. One row per product and job.",
            Column("product_id", Type.ID, "The product's name.", required=True),
            Column("job_id", Type.ID, "Its last job, or an inner job for an intermediate due date.", required=True),
            Column("due", Type.MOMENT, "The job finishes no later.", required=True),
            _PRIORITY,
        ),
        _table(
            "alternatives",
            "Further elements that can do a job. One row per job and element.",
            Column("job_id", Type.ID, "The job.", required=True),
            Column("element_id", Type.ID, "The other element.", required=True),
            Column("duration", Type.SPAN, "The job's working time there.", required=True),
        ),
        _table(
            "setups",
            "Changeovers. One row per element and pair of families; a missing pair takes no time.",
            Column("element_id", Type.ID, "The element of the later job.", required=True),
            Column("from_family", Type.ID, "The family of the job before it on the same unit.", required=True),
            Column("to_family", Type.ID, "The family of the later job.", required=True),
            Column("duration", Type.SPAN, "Working time that holds the unit just before the later job.", required=True),
        ),
        _table(
            "shifts",
            "Weekly working hours. One row per shift.",
            Column("calendar_id", Type.ID, "The calendar's name.", required=True),
            Column("days", Type.DAYS, "The days on which the shift starts: Mon-Fri, Sun-Thu, Sat.", required=True),
            Column("from_time", Type.TIME_OF_DAY, "When it starts.", required=True),
            Column("to_time", Type.TIME_OF_DAY, "When it ends: on the next day, unless it is later.", required=True),
        ),
        _table(
            "closures",
            "Holidays and maintenance. One row per closure; with neither id it closes every calendar.",
            Column("from_at", Type.MOMENT, "When it starts.", required=True),
            Column("to_at", Type.UNTIL, "When it ends. A bare date includes that day; with none, it is that one day."),
            Column("calendar_id", Type.ID, "The calendar that closes."),
            Column("element_id", Type.ID, "The element that closes."),
        ),
        _table(
            "orders",
            "What customers want. One row per order line.",
            Column("order_id", Type.ID, "The order, which becomes the product of that name.", required=True),
            Column("item_id", Type.ID, "The item ordered.", required=True),
            Column("quantity", Type.QUANTITY, "How many.", required=True),
            Column("due", Type.MOMENT, "When they are due.", required=True),
            _PRIORITY,
        ),
        _table(
            "routings",
            "How items are made. One row per item, step and element; rows with one step are alternatives.",
            Column("item_id", Type.ID, "The item made.", required=True),
            Column("step", Type.STEP, "Steps sort as numbers.", required=True),
            Column("element_id", Type.ID, "The element that does the step.", required=True),
            Column("run_time", Type.SPAN, "Working time for each piece.", required=True),
            Column("setup_time", Type.SPAN, "Working time for each lot; 0 by default."),
            Column("lag", Type.SPAN, "Clock time that the lot waits after this step; 0 by default."),
            Column("family", Type.ID, "The step's family in setups."),
        ),
        _table(
            "bom",
            "The bill of materials. One row per parent and component; repeated rows add up.",
            Column("parent_id", Type.ID, "The item made.", required=True),
            Column("component_id", Type.ID, "The item that goes into it.", required=True),
            Column("quantity", Type.QUANTITY, "How many for each parent.", required=True),
            Column("step", Type.STEP, "The parent's step that needs it; by default the first."),
        ),
        _table(
            "items",
            "Lead times and lot sizes. One row per item. An item with no routing and no bom rows is bought.",
            Column("item_id", Type.ID, "The item's name.", required=True),
            Column("lead_time", Type.SPAN, "Clock time to buy or make an item that has no routing; 0 by default."),
            Column("lot_multiple", Type.QUANTITY, "Lots are rounded up to a multiple of this; 0 means no rounding."),
        ),
        _table(
            "stock",
            "What is on hand or on its way. Each row is used once, earliest order first.",
            Column("item_id", Type.ID, "The item.", required=True),
            Column("quantity", Type.QUANTITY, "How many.", required=True),
            Column("available_at", Type.MOMENT, "When a receipt arrives; none for stock on hand."),
        ),
    ]
)

JOB_FORM = ("jobs", "network", "products", "alternatives")
ORDER_FORM = ("orders", "routings", "bom", "items", "stock")

# Limits on what is read, each far above real use.
MAX_ID_LENGTH = 1_000
MAX_CELL_LENGTH = 131_072
MAX_LINE_LENGTH = 1_000_000
MAX_WORKBOOK_BYTES = 2**30  # unpacked
MAX_SHEET_CELLS = 20_000_000  # in the rectangle around the values
MAX_GZIP_BYTES = 8 * 2**30  # unpacked
MAX_PACKING_RATIO = 200  # for a workbook or gzip file that unpacks to more than ANY_RATIO_BYTES
ANY_RATIO_BYTES = 64 * 2**20

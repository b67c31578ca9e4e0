"""The tables of a plant given as orders."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Table, Type
from loaders.schema.jobs import PRIORITY, SAFETY_TIME

ORDERS = Table(
    "orders",
    "What customers want. One row per order line.",
    (
        Column(
            "order_id",
            Type.ID,
            "The order, which becomes the product of that name.",
            required=True,
            headers=usual.ORDER,
        ),
        Column("item_id", Type.ID, "The item ordered.", required=True, headers=usual.ITEM),
        Column("quantity", Type.QUANTITY, "How many.", required=True, headers=usual.ORDERED),
        Column("due", Type.MOMENT, "When they are due.", required=True, headers=usual.DUE),
        PRIORITY,
        SAFETY_TIME,
    ),
    form="orders",
    names=usual.ORDERS_TABLE,
)

ROUTINGS = Table(
    "routings",
    "How items are made. One row per item, step and element; rows with one step are alternatives.",
    (
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column("step", Type.STEP, "Steps sort as numbers.", required=True, headers=usual.STEP),
        Column("element_id", Type.ID, "The element that does the step.", required=True, headers=usual.ELEMENT),
        Column(
            "run_time",
            Type.SPAN,
            "Working time for each piece; in an oven, for each load.",
            required=True,
            headers=usual.RUN_TIME,
        ),
        Column("setup_time", Type.SPAN, "Working time for each lot; 0 by default.", headers=usual.SETUP_TIME),
        Column("lag", Type.SPAN, "Clock time that the lot waits after this step; 0 by default.", headers=usual.LAG),
        Column("family", Type.ID, "The step's family in setups, and in an oven's loads.", headers=usual.FAMILY),
        Column(
            "transfer_batch",
            Type.QUANTITY,
            "Pieces move on from this step so many at a time, and the next step overlaps it. 0 means the whole lot.",
            since=2,
        ),
        Column(
            "after", Type.STEPS, "The steps that this one follows, or - for none; by default the one before.", since=2
        ),
    ),
    form="orders",
    names=usual.ROUTINGS_TABLE,
)

BOM = Table(
    "bom",
    "The bill of materials. One row per parent and component; repeated rows add up.",
    (
        Column("parent_id", Type.ID, "The item made.", required=True, headers=usual.PARENT),
        Column("component_id", Type.ID, "The item that goes into it.", required=True, headers=usual.COMPONENT),
        Column("quantity", Type.QUANTITY, "How many for each parent.", required=True, headers=usual.USAGE),
        Column("step", Type.STEP, "The parent's step that needs it; by default the first.", headers=usual.USING_STEP),
    ),
    form="orders",
    names=usual.BOM_TABLE,
)

ITEMS = Table(
    "items",
    "Lead times and lot sizes. One row per item. An item with no routing and no bom rows is bought.",
    (
        Column("item_id", Type.ID, "The item's name.", required=True, headers=usual.OWN_ITEM),
        Column(
            "lead_time",
            Type.SPAN,
            "Clock time to buy or make an item that has no routing; 0 by default.",
            headers=usual.LEAD_TIME,
        ),
        Column(
            "lot_multiple",
            Type.QUANTITY,
            "Lots are rounded up to a multiple of this; 0 means no rounding.",
            headers=usual.LOT_MULTIPLE,
        ),
    ),
    form="orders",
    names=usual.ITEMS_TABLE,
)

STOCK = Table(
    "stock",
    "What is on hand or on its way. Each row is used once, earliest order first.",
    (
        Column("item_id", Type.ID, "The item.", required=True, headers=usual.OWN_ITEM),
        Column(
            "quantity",
            Type.SIGNED_QUANTITY,
            "How many. A negative row is taken off what is on hand, down to 0.",
            required=True,
            headers=usual.ON_HAND,
        ),
        Column(
            "available_at", Type.MOMENT, "When a receipt arrives; none for stock on hand.", headers=usual.AVAILABLE_AT
        ),
    ),
    form="orders",
    names=usual.STOCK_TABLE,
)

TABLES = (ORDERS, ROUTINGS, BOM, ITEMS, STOCK)

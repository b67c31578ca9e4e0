"""The tables of a plant given as orders."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Names, Table, Type
from loaders.schema.jobs import LATE_WEIGHT, PRIORITY, SAFETY_TIME, max_lag

_UNIT = Names("unit of measure, UoM, base unit of measure, stock UoM, Einheit, Mengeneinheit")
_ROW_UNIT = Column("unit", Type.TEXT, "The unit of this row's quantity; by default the item's.", since=2, headers=_UNIT)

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
        Column(
            "status",
            Type.TEXT,
            "A line that is closed, cancelled, shipped or the like is left out. Any other is open.",
            since=2,
            headers=Names("order status, line status", doubtful="state"),
        ),
        Column(
            "delivered",
            Type.QUANTITY,
            "How many have been delivered. Only the rest is planned.",
            since=2,
            headers=Names(
                "delivered qty, delivered quantity, qty delivered, quantity shipped, qty shipped, shipped qty"
            ),
        ),
        _ROW_UNIT,
        LATE_WEIGHT,
        Column(
            "min_shipment",
            Type.QUANTITY,
            "A line that would be late may ship in parts of at least this size, and then the rest. "
            "By default, the share of the line that the setting of that name gives.",
            since=3,
        ),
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
            "Working time for each piece, or for as many as per says; in an oven, for each load.",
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
            "after",
            Type.STEPS,
            "The steps that this one follows, or - for none; by default the one before.",
            since=2,
            headers=Names(doubtful="predecessor, predecessors, previous operation, previous operation no, blocked by"),
        ),
        Column(
            "yield",
            Type.SHARE,
            "The share of pieces that leave this step good, as 0.8 or 80%; all by default.",
            since=2,
            positive=True,
            headers=Names(doubtful="scrap, scrap factor"),
        ),
        Column(
            "per",
            Type.QUANTITY,
            "The number of pieces that run_time is for; 1 by default. It does not count in an oven.",
            since=3,
            positive=True,
            headers=Names("base quantity, base qty, Basismenge", doubtful="lot size, batch size, pieces per cycle"),
        ),
        Column(
            "preference",
            Type.COUNT,
            "Among the rows of one step, 1 is the first choice; 1 by default. "
            "A later choice is used only where it saves lateness.",
            since=3,
        ),
        max_lag("The next step starts within this much clock time of this step's finish. 0 means at once."),
        Column(
            "route",
            Type.ID,
            "An item's rows with different values are whole alternative routings. The first route is used, unless "
            "another saves lateness.",
            since=3,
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
        Column(
            "quantity",
            Type.SIGNED_QUANTITY,
            "How many for each parent. A negative row is a co-product, which each parent gives.",
            required=True,
            headers=usual.USAGE,
        ),
        Column("step", Type.STEP, "The parent's step that needs it; by default the first.", headers=usual.USING_STEP),
        Column(
            "scrap",
            Type.SHARE,
            "The share by which the need grows, as 0.1 or 10%.",
            since=2,
            headers=Names("component scrap, scrap factor, scrap rate", doubtful="waste"),
        ),
        Column(
            "per",
            Type.QUANTITY,
            "The number of parents that quantity is for; 1 by default.",
            since=2,
            positive=True,
            headers=Names("base quantity, base qty"),
        ),
        Column(
            "valid_from",
            Type.MOMENT,
            "The row counts for orders that are due from then on.",
            since=2,
            any_year=True,
            headers=Names("effective from, starting date, gültig ab"),
        ),
        Column(
            "valid_to",
            Type.UNTIL,
            "The row counts for orders that are due before then. A bare date includes that day.",
            since=2,
            any_year=True,
            headers=Names("valid until, effective to, ending date, gültig bis"),
        ),
        _ROW_UNIT,
        max_lag("The parent's step starts within this much clock time after the component's lot is finished."),
    ),
    form="orders",
    names=usual.BOM_TABLE,
)

CO_PRODUCTS = Table(
    "co_products",
    "What making an item gives beside the item itself. One row per item and co-product; repeated rows add up.",
    (
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column("co_product_id", Type.ID, "The item that comes out with it.", required=True),
        Column("quantity", Type.QUANTITY, "How much for each good piece, in the co-product's unit.", required=True),
    ),
    since=3,
    form="orders",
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
        Column(
            "min_lot",
            Type.QUANTITY,
            "No lot is smaller.",
            since=2,
            headers=Names("minimum lot, minimum lot size, min lot size, MOQ, minimum order quantity, min order qty"),
        ),
        Column(
            "max_lot",
            Type.QUANTITY,
            "No lot is larger: a larger need becomes several lots. 0 means no limit.",
            since=2,
            headers=Names("maximum lot, maximum lot size, max lot size, maximum order quantity, max order qty"),
        ),
        Column(
            "lot_period",
            Type.SPAN,
            "Needs within this clock time of the first become one lot. For a bought item, the setting by default.",
            since=2,
            headers=Names("lot accumulation period"),
        ),
        Column(
            "safety_stock",
            Type.QUANTITY,
            "Kept on hand. An order may dip into it, and it is then made good.",
            since=2,
            headers=Names("safety stock quantity, Sicherheitsbestand", doubtful="min stock, reorder point"),
        ),
        Column(
            "phantom",
            Type.YES_NO,
            "Yes: it is never a lot of its own, and its components go straight to the parent.",
            since=2,
            headers=Names("is phantom, phantom item"),
        ),
        Column(
            "calendar_id",
            Type.ID,
            "The calendar in shifts whose open days lead_time counts. Nothing is ordered while it is closed.",
            since=2,
            headers=Names("calendar"),
        ),
        Column("unit", Type.TEXT, "The unit that it is kept in, such as kg, m or pcs.", since=2, headers=_UNIT),
        Column(
            "can_buy",
            Type.YES_NO,
            "Yes: a lot of an item with a routing is bought, with its lead_time, where that saves lateness.",
            since=3,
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
        Column(
            "status",
            Type.TEXT,
            "Stock that is blocked, in quarantine or the like is not used, and nor is a receipt that is cancelled, "
            "closed or received.",
            since=2,
            headers=Names("stock status", doubtful="stock type"),
        ),
        Column(
            "expires_at",
            Type.UNTIL,
            "It is not used from then on. A bare date includes that day.",
            since=2,
            any_year=True,
            headers=Names("expiry date, expiration date, expiry, expires, best before"),
        ),
        Column(
            "order_id",
            Type.ID,
            "The order that it was bought or made for, which takes it first.",
            since=2,
            headers=Names("reserved for, for order"),
        ),
        _ROW_UNIT,
    ),
    form="orders",
    names=usual.STOCK_TABLE,
)

WIP = Table(
    "wip",
    "Open work orders. One row per work order, or one for each of its steps that is reported.",
    (
        Column(
            "work_order_id",
            Type.ID,
            "The work order. Its jobs are WORK_ORDER/STEP.",
            required=True,
            headers=Names("work order, production order, manufacturing order, WO, MO, Fertigungsauftrag"),
        ),
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column("quantity", Type.QUANTITY, "How many it was released for.", required=True, headers=usual.ORDERED),
        Column(
            "step",
            Type.STEP,
            "The step that it is at: those before are finished. With none, it is at its first.",
            headers=usual.CURRENT_STEP,
        ),
        Column(
            "done",
            Type.QUANTITY,
            "How many pieces are through that step.",
            headers=usual.DONE,
        ),
        Column(
            "started_at",
            Type.MOMENT,
            "When that step began, if it is running. It goes on from now with the time that it has left.",
            headers=usual.STARTED_AT,
        ),
        Column("element_id", Type.ID, "The element that it is running on.", headers=usual.CURRENT_ELEMENT),
        Column("order_id", Type.ID, "The order that it serves first.", headers=Names("sales order, for order")),
        Column("due", Type.MOMENT, "When it is due, if no order needs it.", headers=usual.DUE),
        Column(
            "status",
            Type.TEXT,
            "A work order is left out if all its rows are closed, cancelled or the like. Where only some are, "
            "those steps are finished.",
            since=3,
            headers=Names("work order status, order status, WO status", doubtful="state"),
        ),
        Column(
            "scrapped",
            Type.QUANTITY,
            "How many pieces were lost at that step. They go no further.",
            since=3,
            headers=Names("scrapped qty, qty scrapped, scrapped quantity, scrap qty, scrap quantity", doubtful="scrap"),
        ),
        Column(
            "received",
            Type.QUANTITY,
            "How many finished pieces are already booked into stock or shipped.",
            since=3,
            headers=Names("received qty, qty received, received quantity, quantity received"),
        ),
        Column(
            "ready_at",
            Type.MOMENT,
            "When the running step will be finished, such as a subcontractor's promise; or when a finished one ended.",
            since=3,
        ),
        Column("route", Type.ID, "The route that it takes; by default the route that fits its reports best.", since=3),
    ),
    since=2,
    form="orders",
    names=Names("work in progress, work in process, open work orders", doubtful="work orders, production orders"),
)

TABLES = (ORDERS, ROUTINGS, BOM, ITEMS, STOCK, WIP, CO_PRODUCTS)

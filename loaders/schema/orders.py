"""The tables of a plant given as orders."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Names, Table, Type
from loaders.schema.jobs import LATE_WEIGHT, PRIORITY, SAFETY_TIME, max_lag

_UNIT = Names("unit of measure, UoM, base unit of measure, stock UoM, Einheit, Mengeneinheit")
_ROW_UNIT = Column(
    "unit", Type.TEXT, "The unit of the quantity in this row. The default is the item's unit.", since=2, headers=_UNIT
)

ORDERS = Table(
    "orders",
    "What customers want. One row per order line.",
    (
        Column(
            "order_id",
            Type.ID,
            "The order. In the results, the order is a product with this name.",
            required=True,
            headers=usual.ORDER,
        ),
        Column("item_id", Type.ID, "The item ordered.", required=True, headers=usual.ITEM),
        Column("quantity", Type.QUANTITY, "How many pieces are ordered.", required=True, headers=usual.ORDERED),
        Column("due", Type.MOMENT, "When the pieces are due.", required=True, headers=usual.DUE),
        PRIORITY,
        SAFETY_TIME,
        Column(
            "status",
            Type.TEXT,
            "A line is left out if its status is closed, cancelled, shipped or a similar word. A line with any other "
            "status is open.",
            since=2,
            headers=Names("order status, line status", doubtful="state"),
        ),
        Column(
            "delivered",
            Type.QUANTITY,
            "How many pieces have already been delivered. Only the rest is planned.",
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
            "If the line would be late, it may ship in parts. Each part but the last has at least this many pieces. "
            "The default comes from the setting min_shipment, which is a share of the line.",
            since=3,
        ),
    ),
    form="orders",
    names=usual.ORDERS_TABLE,
)

ROUTINGS = Table(
    "routings",
    "How each item is made. One row per item, step and element. Rows with the same item and step are "
    "alternatives, and only one of them is done.",
    (
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column(
            "step",
            Type.STEP,
            "The number of the step. Steps are sorted as numbers, so 20 comes before 100.",
            required=True,
            headers=usual.STEP,
        ),
        Column("element_id", Type.ID, "The element that does the step.", required=True, headers=usual.ELEMENT),
        Column(
            "run_time",
            Type.SPAN,
            "The working time for one piece, or for the number of pieces in the column per. In an oven, it is the "
            "time for one load.",
            required=True,
            headers=usual.RUN_TIME,
        ),
        Column(
            "setup_time",
            Type.SPAN,
            "The working time that each lot needs once at this step. The default is 0.",
            headers=usual.SETUP_TIME,
        ),
        Column(
            "lag",
            Type.SPAN,
            "The clock time that the lot must wait after this step. The default is 0.",
            headers=usual.LAG,
        ),
        Column(
            "family",
            Type.ID,
            "The step's family. It decides the changeovers in setups, and which jobs may share a load in an oven.",
            headers=usual.FAMILY,
        ),
        Column(
            "transfer_batch",
            Type.QUANTITY,
            "How many pieces move to the next step at a time, so that the two steps overlap. With 0, the whole lot "
            "moves at once.",
            since=2,
        ),
        Column(
            "after",
            Type.STEPS,
            "The steps that must come before this step, such as 10,20. Write - if there are none. By default, a step "
            "follows the step before it.",
            since=2,
            headers=Names(doubtful="predecessor, predecessors, previous operation, previous operation no, blocked by"),
        ),
        Column(
            "yield",
            Type.SHARE,
            "The share of the pieces that are good after this step, such as 0.8 or 80%. By default, all pieces are "
            "good.",
            since=2,
            positive=True,
            headers=Names(doubtful="scrap, scrap factor"),
        ),
        Column(
            "per",
            Type.QUANTITY,
            "The number of pieces that run_time is for. With a run_time of 60 and a per of 100, 250 pieces take 150. "
            "The default is 1. An oven ignores this column.",
            since=3,
            positive=True,
            headers=Names("base quantity, base qty, Basismenge", doubtful="lot size, batch size, pieces per cycle"),
        ),
        Column(
            "preference",
            Type.COUNT,
            "Ranks the rows of one step: 1 is the first choice, and 2 the second. The default is 1. The plan uses a "
            "later choice only where that saves lateness.",
            since=3,
        ),
        max_lag(
            "The longest clock time from the finish of this step to the start of the next step. With 0, the next step "
            "must start at once."
        ),
        Column(
            "route",
            Type.ID,
            "The name of the routing that this row belongs to, if the item has several alternative routings. The plan "
            "uses the first route, unless another route saves lateness.",
            since=3,
        ),
    ),
    form="orders",
    names=usual.ROUTINGS_TABLE,
)

BOM = Table(
    "bom",
    "The bill of materials. One row per parent and component. If a row is repeated, the quantities add up.",
    (
        Column("parent_id", Type.ID, "The item made.", required=True, headers=usual.PARENT),
        Column("component_id", Type.ID, "The item that goes into the parent.", required=True, headers=usual.COMPONENT),
        Column(
            "quantity",
            Type.SIGNED_QUANTITY,
            "How much of the component one parent needs. A negative quantity means a co-product: making one parent "
            "gives that much of the component.",
            required=True,
            headers=usual.USAGE,
        ),
        Column(
            "step",
            Type.STEP,
            "The step of the parent's routing that needs the component. The default is the first step.",
            headers=usual.USING_STEP,
        ),
        Column(
            "scrap",
            Type.SHARE,
            "The extra share of the component that is needed because some is lost. With 0.1 or 10%, a need of 100 "
            "becomes 110.",
            since=2,
            headers=Names("component scrap, scrap factor, scrap rate", doubtful="waste"),
        ),
        Column(
            "per",
            Type.QUANTITY,
            "The number of parents that quantity is for. The default is 1.",
            since=2,
            positive=True,
            headers=Names("base quantity, base qty"),
        ),
        Column(
            "valid_from",
            Type.MOMENT,
            "The row counts only for orders that are due at this time or later.",
            since=2,
            any_year=True,
            headers=Names("effective from, starting date, gültig ab"),
        ),
        Column(
            "valid_to",
            Type.UNTIL,
            "The row counts only for orders that are due before this time. A date with no time includes that whole "
            "day.",
            since=2,
            any_year=True,
            headers=Names("valid until, effective to, ending date, gültig bis"),
        ),
        _ROW_UNIT,
        max_lag(
            "The longest clock time from the finish of the component's lot to the start of the parent's step that "
            "needs it."
        ),
    ),
    form="orders",
    names=usual.BOM_TABLE,
)

CO_PRODUCTS = Table(
    "co_products",
    "The other items that come out when an item is made. One row per item and co-product. If a row is repeated, "
    "the quantities add up.",
    (
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column("co_product_id", Type.ID, "The other item that comes out.", required=True),
        Column(
            "quantity",
            Type.QUANTITY,
            "How much of the co-product each good piece of the item gives, in the co-product's unit.",
            required=True,
        ),
    ),
    since=3,
    form="orders",
)

ITEMS = Table(
    "items",
    "The lead times and lot sizes of the items. One row per item. An item is bought if it has no routing and no "
    "components in bom.",
    (
        Column("item_id", Type.ID, "The item's name.", required=True, headers=usual.OWN_ITEM),
        Column(
            "lead_time",
            Type.SPAN,
            "The clock time that it takes to buy the item, or to make it if it has no routing. The default is 0.",
            headers=usual.LEAD_TIME,
        ),
        Column(
            "lot_multiple",
            Type.QUANTITY,
            "Each lot is rounded up to a multiple of this quantity. With 10, a need of 23 becomes a lot of 30. With "
            "0, lots are not rounded.",
            headers=usual.LOT_MULTIPLE,
        ),
        Column(
            "min_lot",
            Type.QUANTITY,
            "The smallest quantity of a lot.",
            since=2,
            headers=Names("minimum lot, minimum lot size, min lot size, MOQ, minimum order quantity, min order qty"),
        ),
        Column(
            "max_lot",
            Type.QUANTITY,
            "The largest quantity of a lot. A larger need becomes several lots. With 0, there is no limit.",
            since=2,
            headers=Names("maximum lot, maximum lot size, max lot size, maximum order quantity, max order qty"),
        ),
        Column(
            "lot_period",
            Type.SPAN,
            "One lot covers all the needs that fall within this clock time after its first need. For an item that is "
            "bought, the default is the setting lot_period.",
            since=2,
            headers=Names("lot accumulation period"),
        ),
        Column(
            "safety_stock",
            Type.QUANTITY,
            "The quantity to keep on hand. An order may take from the safety stock, and the plan then refills it.",
            since=2,
            headers=Names("safety stock quantity, Sicherheitsbestand", doubtful="min stock, reorder point"),
        ),
        Column(
            "phantom",
            Type.YES_NO,
            "Yes means that the item never gets a lot of its own. Its components go directly into its parent.",
            since=2,
            headers=Names("is phantom, phantom item"),
        ),
        Column(
            "calendar_id",
            Type.ID,
            "A calendar in shifts. The lead_time then counts only the open days of that calendar, and nothing is "
            "ordered while the calendar is closed.",
            since=2,
            headers=Names("calendar"),
        ),
        Column(
            "unit", Type.TEXT, "The unit in which the item is counted, such as kg, m or pcs.", since=2, headers=_UNIT
        ),
        Column(
            "can_buy",
            Type.YES_NO,
            "Yes means that the plan may buy this item although it has a routing. The plan buys a lot only where that "
            "saves lateness, and the purchase takes the lead_time.",
            since=3,
        ),
    ),
    form="orders",
    names=usual.ITEMS_TABLE,
)

STOCK = Table(
    "stock",
    "The stock that is on hand or on its way. Each piece is used once, and the order that is due first is served "
    "first.",
    (
        Column("item_id", Type.ID, "The item.", required=True, headers=usual.OWN_ITEM),
        Column(
            "quantity",
            Type.SIGNED_QUANTITY,
            "How much there is. A negative quantity is taken off the item's stock on hand, which never goes below 0.",
            required=True,
            headers=usual.ON_HAND,
        ),
        Column(
            "available_at",
            Type.MOMENT,
            "When a receipt arrives. Leave the cell empty for stock on hand.",
            headers=usual.AVAILABLE_AT,
        ),
        Column(
            "status",
            Type.TEXT,
            "The plan does not use stock whose status is blocked, quarantine, cancelled or a similar word. It also "
            "does not use a receipt that is closed or already received.",
            since=2,
            headers=Names("stock status", doubtful="stock type"),
        ),
        Column(
            "expires_at",
            Type.UNTIL,
            "The stock is not used from this time on. With a date and no time, the stock can still be used on that "
            "day.",
            since=2,
            any_year=True,
            headers=Names("expiry date, expiration date, expiry, expires, best before"),
        ),
        Column(
            "order_id",
            Type.ID,
            "The order for which this stock was bought or made. That order has the first claim to the stock.",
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
    "The open work orders. One row per work order, or one row for each step of a work order that you report.",
    (
        Column(
            "work_order_id",
            Type.ID,
            "The work order. Its jobs are named WORK_ORDER/STEP.",
            required=True,
            headers=Names("work order, production order, manufacturing order, WO, MO, Fertigungsauftrag"),
        ),
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column(
            "quantity",
            Type.QUANTITY,
            "How many pieces the work order was released for.",
            required=True,
            headers=usual.ORDERED,
        ),
        Column(
            "step",
            Type.STEP,
            "The step that the work order has reached. The earlier steps count as finished. If the cell is empty, the "
            "work order is at its first step.",
            headers=usual.CURRENT_STEP,
        ),
        Column(
            "done",
            Type.QUANTITY,
            "How many pieces have finished this step.",
            headers=usual.DONE,
        ),
        Column(
            "started_at",
            Type.MOMENT,
            "When this step began, if it is running. The step continues from now, for the time that it has left.",
            headers=usual.STARTED_AT,
        ),
        Column("element_id", Type.ID, "The element on which the step is running.", headers=usual.CURRENT_ELEMENT),
        Column(
            "order_id", Type.ID, "The order that the work order serves first.", headers=Names("sales order, for order")
        ),
        Column(
            "due",
            Type.MOMENT,
            "When the work order is due. This date counts only if no order needs the work order.",
            headers=usual.DUE,
        ),
        Column(
            "status",
            Type.TEXT,
            "A work order is left out if all its rows are closed, cancelled or similar. If only some of its rows are "
            "closed, the steps of those rows count as finished.",
            since=3,
            headers=Names("work order status, order status, WO status", doubtful="state"),
        ),
        Column(
            "scrapped",
            Type.QUANTITY,
            "How many pieces were lost at this step. These pieces do not go on to the next step.",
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
            "For a running step, when the step will be finished, such as the date that a subcontractor has promised. "
            "For a finished step, when the step ended.",
            since=3,
        ),
        Column(
            "route",
            Type.ID,
            "The route that the work order takes. By default, it takes the route that best fits its rows in this "
            "table.",
            since=3,
        ),
    ),
    since=2,
    form="orders",
    names=Names("work in progress, work in process, open work orders", doubtful="work orders, production orders"),
)

TABLES = (ORDERS, ROUTINGS, BOM, ITEMS, STOCK, WIP, CO_PRODUCTS)

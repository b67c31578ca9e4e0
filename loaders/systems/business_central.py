"""Dynamics 365 Business Central. The comments name files of its base application, and pages of its manual.

"Open in Excel" writes the fields' captions as headers. The full stop in `No.` is part of the header.
"""

from loaders.systems.declaration import Export, Label, LeftOut, Meaning, System

_VERSION = Label("Version Code")

# SalesDocumentType.Enum.al and SalesLineType.Enum.al: one table holds the lines of every kind of sales document.
_ORDERS = Export(
    "orders",
    signs=("Document Type, Document No.", "Document No., Outstanding Quantity"),
    meanings=(Meaning("item_id", Label("Item No., No.")), Meaning("quantity", Label("Outstanding Quantity"))),
    left_out=(
        LeftOut(Label("Document Type"), "quote|invoice|credit memo|blanket order|return order"),
        LeftOut(Label("Type"), r"|comment|g/l account|resource|fixed asset|charge \(item\)"),
    ),
)

# RoutingLine.Table.al, and RunTimePer in PlanningRoutingLine.Table.al: the run time is for the lot size, and a lot size
# of 0 counts as 1.
_ROUTINGS = Export(
    "routings",
    signs=("Operation No., Work Center No.", "Routing No., Operation No."),
    meanings=(Meaning("per", Label("Lot Size"), words={"0": None}),),
    not_read="Concurrent Capacities",
    version=_VERSION,
)

_BOM = Export("bom", signs=("Production BOM No.",), version=_VERSION)

# "Set up work centers and machine centers": the efficiency is in percent. A home-made sheet may have the same headers
# with pieces or hours under Capacity, so that field is only offered as the number of units.
_ELEMENTS = Export(
    "elements",
    signs=("No., Efficiency, Capacity",),
    meanings=(Meaning("efficiency", Label("Efficiency"), spelling="bare_percent"),),
)

# "Working with calendar dates and times" (ui-enter-date-ranges.md): in a date formula, 2M is two months.
_ITEMS = Export(
    "items",
    signs=("Lead Time Calculation", "Lot Accumulation Period"),
    in_own_files=True,
    meanings=(
        Meaning("lead_time", Label("Lead Time Calculation"), unit="days", spelling="date_formula"),
        Meaning("lot_period", Label("Lot Accumulation Period"), unit="days", spelling="date_formula"),
    ),
)

BUSINESS_CENTRAL = System(
    "Business Central",
    (_ORDERS, _ROUTINGS, _BOM, _ELEMENTS, _ITEMS),
    implied_units={"days": "lead time calculation"},
)

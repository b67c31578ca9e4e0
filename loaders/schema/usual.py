"""The usual names of our tables and columns. `loaders.systems` adds the names that only one ERP system has.

Case, spaces, punctuation and units do not count. The header of an id or a step may also end in No, Code, ID or the
like, and a table's name may be singular.
"""

from loaders.schema.declaration import Names

ELEMENTS_TABLE = Names(
    "machines, work centres, work centers, workstations, Arbeitsplätze, Maschinen", "resources, equipment, stations"
)
SETUPS_TABLE = Names("", "changeovers, changeover times, changeover matrix, setup matrix", "setup times")
SHIFTS_TABLE = Names("", "working hours, working times, shift patterns, Schichten", "calendars, shop calendars")
CLOSURES_TABLE = Names("", "holidays, public holidays, shutdowns, downtimes, Feiertage", "maintenance, time off")
JOBS_TABLE = Names("", "tasks, activities", "operations")
NETWORK_TABLE = Names("", "precedences, dependencies, links, predecessors")
PRODUCTS_TABLE = Names("", "due dates, deadlines")
ALTERNATIVES_TABLE = Names("", "alternates, alternative machines")
ORDERS_TABLE = Names(
    "sales orders, customer orders, order lines, sales order lines, sales lines, order book, Aufträge, Kundenaufträge",
    "open orders, demand",
    "production orders, manufacturing orders, work orders, backlog",
)
ROUTINGS_TABLE = Names("routing lines, Arbeitspläne, Arbeitsplan", "routes, operations, process steps")
BOM_TABLE = Names(
    "bills of materials, bill of materials, BOM lines, production BOM, production BOM lines, Stücklisten, Stückliste",
    "product structure, indented BOM, multi-level BOM, recipes",
    "parts list",
)
ITEMS_TABLE = Names("", "item master, material master, part master, products, parts, materials, articles, Artikel")
STOCK_TABLE = Names(
    "", "inventory, on hand, stock on hand, stock balance, stock levels, quants, Bestand, Lagerbestand", "warehouse"
)

ELEMENT = Names(
    "work centre, work center, work ctr, workstation, machine, machine center, resource, Arbeitsplatz, Maschine",
    "WC, station, equipment",
    "line, cell, department, machine type, machine group, workstation type",
)
OWN_ELEMENT = Names(ELEMENT.sure, "WC, station, equipment, name, code, ID, No", "line, cell, department")
KIND = Names(doubtful="type, machine type")
MIN_IDLE = Names("minimum idle, min idle time", doubtful="idle, pause")
EQUIPMENT = Names(doubtful="equipment, asset")
UNITS = Names(
    "number of machines, no of machines, num machines, machine count",
    doubtful="capacity, job capacity, production capacity, count, quantity, qty, machines, parallel, Anzahl",
)
CALENDAR = Names("calendar, shop calendar, Kalender", doubtful="shift, shift pattern, working hours")
OWN_CALENDAR = Names("calendar, shop calendar, shift pattern, Kalender", "name", "shift")
DAYS = Names("day, weekday, weekdays, day of week, days of week, working days, Tage, Wochentag")
FROM = Names(
    "from, start, begin, starts, start date, start time, start at, starting date, starting time, from date, from time, "
    "date from, work from, shift start, von, Beginn",
    "date, Datum",
)
TO = Names(
    "to, end, until, till, through, finish, ends, end date, end time, end at, ending date, ending time, to date, "
    "to time, date to, work to, shift end, bis, Ende"
)
FROM_FAMILY = Names("from, previous family, von", doubtful="from product, from item")
TO_FAMILY = Names("to, next family, nach", doubtful="to product, to item")
CHANGEOVER = Names("changeover, changeover time, setup, setup time, Rüstzeit", "time")

JOB = Names("task, activity", "operation, op, ID")
DURATION = Names("processing time, process time, run time, expected duration, Dauer", "time, work")
RELEASE = Names("release date, release time, earliest start, not before", doubtful="start, start date, ready")
FIXED_START = Names("frozen start", doubtful="start, start date, actual start")
REMAINING = Names(doubtful="remaining duration, remaining time, remaining work, time left")
FAMILY = Names("setup family, setup group", doubtful="product family, group, colour, color")
FROM_JOB = Names("from, predecessor, Vorgänger", doubtful="before")
TO_JOB = Names("to, successor, Nachfolger", doubtful="after")
LAG = Names("lag time, wait time, Liegezeit", doubtful="wait, move time, queue time, transfer time, delay, cooling")
PRODUCT = Names(loose="order")
DUE = Names(
    "due date, due at, due by, date due, due time, Liefertermin, Fälligkeit",
    "delivery date, deliv date, deadline, requested delivery date, req dlv dt, required date, required by, need date, "
    "need by, need by date, promised date, promise date, promised delivery date, commitment date, ship date, "
    "shipment date, ship by, Lieferdatum, Wunschlieferdatum, Termin",
    "date, delivery, expected date, planned delivery date, finish date, basic finish date, end date, scheduled date",
)
PRIORITY = Names("prio, order priority, delivery priority, Priorität", doubtful="urgency, rank, importance")
SAFETY_TIME = Names(doubtful="safety lead time, buffer, time buffer")

ORDER = Names(
    "sales order, customer order, SO, sales document, sales doc, Auftrag, Auftrags, Kundenauftrag, Verkaufsbeleg",
    "document, production order, manufacturing order, work order, MO, WO, job, reference, ID",
    "PO, name, number, No",
)
ITEM = Names(
    "item code, part, material, product, product tmpl, article, SKU, stock code, Artikel, Teil",
    "item, item no, item number, product variant, finished good",
    "No, routing, bill of material, BOM, parent, model, variant, description",
)
OWN_ITEM = Names(
    f"{ITEM.sure}, internal reference, default code",
    "item, item no, item number, component, No, code, ID",
    "name, description",
)
ORDERED = Names(
    "outstanding quantity, open quantity, open qty",
    "qty, order quantity, order qty, quantity ordered, qty ordered, ordered quantity, ordered qty, product uom qty, "
    "pieces, pcs, Menge, Auftragsmenge",
    "amount, demand, units, count, planned quantity, target quantity, total quantity, batch size, lot size",
)
STEP = Names(
    "sequence, seq, op seq, operation seq, operation sequence, op no, operation no, operation number, step order, "
    "step sequence, Vorgang, Arbeitsgang",
    "op, oper, operation, activity",
    "order, position, line, No",
)
RUN_TIME = Names(
    "cycle time, cycle, run, unit time, piece time, Stückzeit, Taktzeit",
    "processing time, process time, machine time, operation time, standard time, std time, manual duration, "
    "time cycle manual, time cycle, Bearbeitungszeit",
    "time, duration, default duration, labor time, labour time",
)
SETUP_TIME = Names(
    "setup, setup per lot, setup per batch, setup time per lot, setup time per batch, Rüstzeit", doubtful="changeover"
)
PARENT = Names(
    "parent item, parent part, parent material, parent product, parent SKU, assembly, product, product tmpl, "
    "finished good, finished product, production BOM, header material, Baugruppe",
    "item, part, material, SKU, article",
    "BOM",
)
COMPONENT = Names(
    "component item, component part, component product, "
    "component material, component SKU, child, child item, child part, raw material, "
    "material, ingredient, Komponente",
    "item, part, product, SKU, article, No",
)
USAGE = Names(
    "qty per, quantity per, qty per parent, quantity per parent, qty per assembly, quantity per assembly, "
    "qty per unit, quantity per unit, component quantity, component qty, comp qty, Komponentenmenge",
    "qty, product qty, usage, quantity required, qty required, required quantity, required qty, Menge",
    "amount, count",
)
USING_STEP = Names(doubtful="op, operation, consumed in operation")
LEAD_TIME = Names(
    "lead, LT, Lieferzeit, Wiederbeschaffungszeit",
    "purchase lead time, supplier lead time, vendor lead time, delivery lead time, lead time calculation, "
    "planned delivery time, planned deliv time, pl deliv time, Planlieferzeit",
    "delivery time, manufacturing lead time, in-house production time",
)
LOT_MULTIPLE = Names(
    "order multiple, rounding value, Rundungswert", doubtful="multiple, lot size, pack size, batch size"
)
ON_HAND = Names(
    "on hand, quantity on hand, qty on hand, on hand quantity, on hand qty, unrestricted, unrestricted stock, "
    "actual qty, balance qty, in stock, current stock, Bestand, Frei verwendbar",
    "qty, stock, stock qty, stock quantity, inventory, balance, available, available quantity, available qty, "
    "qty available, Menge",
)
AVAILABLE_AT = Names(
    "available from, available date, expected receipt date, arrival date, ETA",
    doubtful="date, receipt date, delivery date",
)
CURRENT_STEP = Names(
    "current step, current op, current oper, current operation, current seq, current sequence, current op seq, "
    "current operation seq, current activity, curr op, cur op, at step, at op, at operation, aktueller Vorgang, "
    "aktueller Arbeitsgang",
    "op, oper, operation, op seq, operation seq, operation sequence, routing step, Vorgang, Arbeitsgang",
    "sequence, seq, activity, stage, next step, next op, next operation",
)
DONE = Names(
    "qty done, done qty, quantity done, done quantity, completed qty, qty completed, completed quantity, "
    "quantity completed, qty complete, quantity complete, pieces done, good qty, qty good, Gutmenge",
    doubtful="completed, complete, finished qty, finished quantity, confirmed qty, produced qty, qty produced",
)
STARTED_AT = Names(
    "started, started on, actual start, actual start time, running since, op started, operation started, step started",
    doubtful="start, start date, start time, actual start date",
)
CURRENT_ELEMENT = Names(
    f"{ELEMENT.sure}, current work centre, current work center, current machine, current WC, running on",
    ELEMENT.loose,
    ELEMENT.doubtful,
)

# An indented bill of materials has these columns in place of parent_id and component_id. An outline is like 1.2.1.
LEVEL = Names("lvl, BOM level, explosion level, indent level, indent, depth, Stufe, Ebene, Auflösungsstufe")
OUTLINE = Names("item no, pos, position, outline, WBS")
PART = Names("child, part, material, product, article, SKU, item code, Komponente, Artikel", "item, No", "name")

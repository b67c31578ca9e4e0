"""Every table and view of a plan. This one definition drives their comments and the reference page."""

from engine.store.relation import Relation, StoredColumn, ValueKind, table
from engine.store.view_catalog import VIEWS as VIEWS
from engine.store.view_catalog import views_of as views_of
from loaders.schema import TABLES

INPUTS = tuple(
    Relation(
        "table",
        each.name,
        each.comment,
        tuple(StoredColumn(c.name, c.type.value, c.comment, c.since, c.type) for c in each.columns),
        each.since,
    )
    for each in TABLES.values()
)

SETTINGS = table(
    "settings",
    "The plant's settings, and some facts that the plan records about itself. One row per setting or fact.",
    (
        "name",
        "text",
        "The name of a setting, such as now, which you may edit. The rows form, format_version, engine_version, "
        "results, running, stored_as and users_own are engine's own records.",
    ),
    ("value", "text", "The value, or null if the setting is not set."),
)

RESULTS = (
    table(
        "schedule",
        "The plan. One row per job.",
        ("job_id", "id", "The job."),
        ("element_id", "id", "The element that the plan has chosen for the job."),
        ("unit", "whole number", "Which of the element's identical machines does the job, counted from 1."),
        (
            "run",
            "whole number",
            "The number of the job's run, which is a series of jobs with no pause. Each element counts its runs from "
            "1, in time order. Null if the job takes no capacity.",
        ),
        ("start_at", "time", "When the job starts."),
        ("finish_at", "time", "When the job finishes."),
        ("duration", "duration", "The job's working time on the chosen element."),
        (
            "due_at",
            "time",
            "The latest time at which the job may finish, given its own due dates and the planned starts of its "
            "successors.",
        ),
        ("earliness", "duration", "The clock time from finish_at to due_at."),
        ("setup_start_at", "time", "When the changeover before the job starts. Null if there is no changeover."),
        StoredColumn(
            "load",
            "whole number",
            "The number of the oven load that the job is in. Each oven counts its loads from 1, in time order. Null "
            "if the job is not in an oven.",
            since=2,
        ),
    ),
    table(
        "resource_use",
        "The operators, tools and fixtures that each job holds in addition to its own element. One row per row of "
        "job_resources that the plan uses.",
        ("job_id", "id", "The job."),
        ("element_id", "id", "The operator, tool or fixture."),
        ("units", "whole number", "How many units of this resource the job holds."),
        (
            "during",
            "text",
            "all if the job holds the resource all the time, or setup if the job holds it only for the changeover and "
            "the setup.",
        ),
        (
            "role",
            "id",
            "The role for which the plan has chosen this resource. Null if the row of job_resources has no role.",
        ),
        (
            "start_at",
            "time",
            "When the job takes the resource. This is the start of the job's changeover, or the job's own start if "
            "there is no changeover.",
        ),
        ("finish_at", "time", "When the resource is free again."),
        StoredColumn(
            "until_job",
            "id",
            "The later job whose finish frees the resource. Null if the resource is not held for a later job.",
            since=3,
        ),
        since=2,
    ),
    table(
        "crew_use",
        "The shifts in which a job works, if it uses an element whose shifts differ in their units. One row per job "
        "and such element.",
        ("job_id", "id", "The job."),
        ("element_id", "id", "The crew, or the group of machines."),
        (
            "crew_size",
            "whole number",
            "The job works in the shifts that have at least this many units, and pauses in the other shifts. With 2, "
            "the job pauses in a shift of one person.",
        ),
        since=3,
    ),
    table(
        "runs",
        "A run is a series of jobs that one machine does with no pause between them. One row per run.",
        ("element_id", "id", "The element."),
        ("unit", "whole number", "Which of the element's identical machines does the run, counted from 1."),
        ("run", "whole number", "The number of the run. Each element counts its runs from 1, in time order."),
        ("start_at", "time", "When the run starts."),
        ("finish_at", "time", "When the run finishes."),
        ("jobs", "whole number", "How many jobs the run has."),
        ("earliness", "duration", "The sum of schedule.earliness over the jobs of the run."),
        (
            "edd_is_optimal",
            "yes or no",
            "Whether Theorem 4 of the method proves that the order by due date gives this run the least earliness. "
            "Null if the theorem does not apply.",
        ),
        (
            "edd_excess_bound",
            "duration",
            "By Theorem 5 of the method, the order by due date gives this run at most this much more earliness than "
            "the best order. Null if the theorem does not apply.",
        ),
    ),
    table(
        "launches",
        "The jobs to release to the shop, and when to release them. One row per job that has no predecessor.",
        ("job_id", "id", "The job."),
        ("element_id", "id", "The element that the plan has chosen for the job."),
        ("start_at", "time", "When the job starts."),
    ),
    table(
        "deliveries",
        "Each due date beside its planned finish. One row per row of products.",
        ("product_id", "id", "The product or order."),
        ("job_id", "id", "The job that is due."),
        ("due_at", "time", "When the job is due."),
        ("finish_at", "time", "When the job finishes in the plan."),
        ("earliness", "duration", "The clock time by which the delivery is early, or 0."),
        ("lateness", "duration", "The clock time by which the delivery is late, or 0."),
        ("priority", "whole number", "The priority from products. A delivery with priority 1 is the last to slip."),
        StoredColumn(
            "late_weight",
            "quantity",
            "How many times the lateness of this delivery counts. With 3, a delay of 2 hours counts as 6 hours. The "
            "weight is 1 if you give none.",
            since=3,
        ),
        StoredColumn(
            "on_time_chance",
            "number",
            "The chance that the delivery is on time, from 0 to 1. Null if the plant has no on_time_target.",
            since=3,
        ),
    ),
    table(
        "summary",
        "The main figures of the plan. One row.",
        ("jobs", "whole number", "How many jobs there are."),
        (
            "levels",
            "whole number",
            "How many levels of equipment the method went through as it planned backward from the due dates.",
        ),
        (
            "products",
            "whole number",
            "How many different products there are. A product that is only for stock is not counted here, or in the "
            "figures on earliness and lateness.",
        ),
        ("first_start", "time", "The start of the first job."),
        ("last_finish", "time", "The finish of the last job."),
        ("mean_start", "time", "The mean of the starts of the launches, which are the jobs with no predecessor."),
        ("sum_of_starts", "number", "The sum of the starts of the launches. Null in a plant whose times are dates."),
        ("total_earliness", "duration", "The sum of the earliness of all deliveries."),
        ("late_products", "whole number", "How many different products are late."),
        ("total_lateness", "duration", "The sum of the lateness of all deliveries."),
        (
            "first_start_bound",
            "time",
            "It is proved that no plan which meets the same dates can start its work later than this time.",
        ),
        (
            "objective",
            "text",
            "What the search aimed for after the least lateness. Without --improve, this is changeover if you chose "
            "that objective, and otherwise null.",
        ),
        (
            "optimal",
            "yes or no",
            "Whether no product is late and it is also proved that no plan is better for the objective. The default "
            "objective is first-start.",
        ),
        ("engine_version", "text", "The version of engine that made the plan."),
        ("format_version", "whole number", "The version of the format of the plan's tables."),
        StoredColumn(
            "first_work_at",
            "time",
            "The start of the first job, if the jobs that only ship from stock are not counted.",
            since=2,
        ),
        StoredColumn(
            "when_late",
            "text",
            "The aim when due dates had to slip: least for the least total lateness, or fewest for the fewest late "
            "products.",
            since=2,
        ),
        StoredColumn(
            "lateness_bound", "duration", "It is proved that no plan has less total lateness than this.", since=2
        ),
        StoredColumn(
            "lead_time_lateness",
            "duration",
            "The part of lateness_bound that would remain even with unlimited capacity.",
            since=2,
        ),
        StoredColumn(
            "fresh_lateness",
            "duration",
            "After a solve with --from, an estimate of the total lateness that a solve without --from would give. "
            "Otherwise null.",
            since=2,
        ),
        StoredColumn(
            "bounds_assume",
            "text",
            "What first_start_bound, lateness_bound and optimal assume, in words. Null unless the plan could have "
            "formed other lots or given out the stock in another way.",
            since=3,
        ),
        StoredColumn("total_changeover", "duration", "The working time of all changeovers together, or 0.", since=3),
        StoredColumn(
            "weighted_lateness", "duration", "The sum of lateness times late_weight over all deliveries.", since=3
        ),
        StoredColumn(
            "on_time_chance",
            "number",
            "The share of the products that you can expect on time, from 0 to 1. Null if the plant has no "
            "on_time_target.",
            since=3,
        ),
    ),
    table(
        "overloads",
        "The overloads that make products late. One row per element, or per set of alternative elements, that has "
        "more work than open time.",
        (
            "element_id",
            "id",
            "The overloaded element. For a set of alternative elements, the first element of the set.",
        ),
        ("alternatives", "whole number", "How many other elements are in the set. It is 0 for a single element."),
        ("from_at", "time", "The earliest time at which any of this work can start."),
        ("to_at", "time", "The time at which the work that is due is furthest above the capacity."),
        (
            "work",
            "duration",
            "The work that must be done between from_at and to_at to meet every due date that the lead times allow.",
        ),
        ("capacity", "duration", "The open time between from_at and to_at, added up over all units."),
        (
            "shortfall",
            "duration",
            "The working time that is missing, which is work minus capacity. With 48 hours of work and 16 hours of "
            "capacity, 32 hours are missing.",
        ),
        since=2,
    ),
    table(
        "displaced_jobs",
        "The frozen or running jobs that cannot keep their time, because other work under way leaves no room. One row "
        "per such job.",
        ("job_id", "id", "The job. It stays on its own element, but is planned later."),
        ("fixed_start", "time", "When the job should have started, or should have continued if it is running."),
        since=3,
    ),
    table(
        "broken_limits",
        "The limits that the plan cannot keep because of work that is already under way. One row per max_lag or "
        "until_job that is not kept.",
        ("job_id", "id", "The job that is under way or finished."),
        ("later_job_id", "id", "The later job, which the max_lag or the until_job refers to."),
        (
            "element_id",
            "id",
            "The resource that is not held until the later job finishes. Null if the row is about a max_lag.",
        ),
        (
            "allowed_wait",
            "duration",
            "The longer wait that the plan allows in place of the max_lag. Null if the plan allows any wait.",
        ),
        since=3,
    ),
    table(
        "pinned_jobs",
        "Whether the plan keeps each pin. One row per row of pins.",
        ("pin_number", "whole number", "The position of the row in pins, counted from 1."),
        ("pinned_as", "id", "The job_id as it is written in pins."),
        (
            "job_id",
            "id",
            "The job's id in this plan. It differs from pinned_as if the job's lot has become a work order.",
        ),
        (
            "element_id",
            "id",
            "The element to which the pin holds the job. Null if the pin holds the job to no element.",
        ),
        (
            "start_at",
            "time",
            "The pinned start. The job does not start before this time. Null if the pin holds the job to no time.",
        ),
        ("is_fixed", "yes or no", "Whether the job is fixed at start_at, or at the next open time after start_at."),
        (
            "problem",
            "text",
            "Null if the pin is kept. Otherwise the reason: no such job, begun, past, repeated, empty, frozen, wrong "
            "element, before release, closed, changeover, taken, predecessor or no plan.",
        ),
        since=3,
    ),
    table(
        "late_causes",
        "The main cause of each late delivery, in a plant given as orders. One row per late delivery that is not for "
        "stock.",
        ("product_id", "id", "The order."),
        ("job_id", "id", "The job that is due."),
        ("cause", "text", "One of queue, receipt, purchase, lead time, pin, closure, past due and own work."),
        (
            "cause_id",
            "id",
            "For a queue or a closure, the element. For a receipt, a purchase or a lead time, the item. For a pin, "
            "the pinned job. Otherwise null.",
        ),
        since=3,
    ),
    table(
        "last_families",
        "The family that each machine ran last, as the finished steps in wip show it. One row per element that has "
        "changeovers and such a step.",
        (
            "element_id",
            "id",
            "The element. If elements.last_family is filled in for this element, the plan uses that value instead.",
        ),
        ("family", "id", "The family of the step that the element ran last."),
        since=3,
    ),
    table(
        "warnings",
        "The warnings of the solve. One row per warning that is not switched off.",
        (
            "name",
            "text",
            "The name of the warning. Put this name in the setting ignore_warnings to switch the warning off.",
        ),
        (
            "table",
            "text",
            "The input table that the warning is about, or null. In SQL, write this column's name in double quotes: "
            '"table".',
        ),
        ("text", "text", "The text of the warning."),
        since=3,
    ),
    table(
        "job_changes",
        "How each job differs from the previous plan, after a solve with --from. One row per job.",
        ("job_id", "id", "The job."),
        (
            "change",
            "text",
            "kept if the job has the same element and start as before. Otherwise begun if the job is running or "
            "finished, new if the previous plan did not have it, or else moved.",
        ),
        (
            "previous_job_id",
            "id",
            "The job's id in the previous plan. It differs from job_id if the job's lot has become a work order.",
        ),
        ("previous_element_id", "id", "The job's element in the previous plan."),
        ("previous_start_at", "time", "The job's start in the previous plan."),
        (
            "moved_by",
            "duration",
            "The clock time by which the job starts later than in the previous plan. It is negative if the job starts "
            "sooner.",
        ),
        (
            "in_freeze",
            "yes or no",
            "Whether the previous plan had the job start before the end of the freeze, which is now plus the span of "
            "--freeze.",
        ),
        since=2,
    ),
    table(
        "product_changes",
        "How each product differs from the previous plan, after a solve with --from. One row per product that is in "
        "either plan and is not for stock.",
        ("product_id", "id", "The product or order."),
        (
            "change",
            "text",
            "How the product's lateness has changed: newly late, more late, less late, recovered or same. A product "
            "that is only in this plan is new, and one that is only in the previous plan is gone.",
        ),
        ("previous_finish_at", "time", "The finish of the product's last delivery in the previous plan."),
        ("finish_at", "time", "The finish of the product's last delivery in this plan."),
        ("previous_lateness", "duration", "The largest lateness among the product's deliveries in the previous plan."),
        ("lateness", "duration", "The largest lateness among the product's deliveries in this plan."),
        StoredColumn(
            "line_job_id",
            "id",
            "The job of the product's delivery that is most late. If no delivery is late, the job of the delivery "
            "that was most late in the previous plan.",
            since=3,
        ),
        StoredColumn("line_due_at", "time", "When the delivery of line_job_id is due.", since=3),
        StoredColumn(
            "line_previous_finish_at",
            "time",
            "When the delivery of line_job_id finished in the previous plan. Null if the delivery is new.",
            since=3,
        ),
        StoredColumn("line_finish_at", "time", "When the delivery of line_job_id finishes in this plan.", since=3),
        since=2,
    ),
    table(
        "arrivals",
        "The new orders that the solves with --from have seen in the last 90 days. One row per product that was new "
        "in one of those solves.",
        ("product_id", "id", "The product or order."),
        ("due_at", "time", "The earliest due date that the product had when it was new."),
        ("unseen_at", "time", "The now of the last plan that did not have the product."),
        ("seen_at", "time", "The now of the first plan that had the product."),
        since=3,
    ),
    table(
        "first_steps",
        "The jobs that must not begin before their planned start, in a plan with an on_time_target. One row per first "
        "job of a route, and one per purchase that comes before such a job.",
        ("job_id", "id", "The job."),
        ("element_id", "id", "The element that the plan has chosen for the job."),
        ("start_at", "time", "When the job starts."),
        since=3,
    ),
    table(
        "element_hours",
        "Links each element to its open hours in open_hours. One row per element that is not always open.",
        ("element_id", "id", "The element."),
        ("hours_key", "whole number", "The hours_key of the element's rows in open_hours."),
    ),
    table(
        "crew_hours",
        "When an element has a certain number of units, if its shifts differ in their units. One row per such element "
        "and number of units.",
        ("element_id", "id", "The element."),
        ("crew_size", "whole number", "The number of units."),
        (
            "further_units",
            "whole number",
            "How many more units this is than the element's next smaller crew_size. With the sizes 1 and 3, the row "
            "of size 3 has 2.",
        ),
        (
            "hours_key",
            "whole number",
            "The hours_key of the rows in open_hours that say when at least crew_size units are there.",
        ),
        since=3,
    ),
    table(
        "open_hours",
        "The open time in the days of the plan: the shifts and the overtime, without the closures. One row per "
        "unbroken span of open time. A period of a year or more with no jobs may have no rows.",
        (
            "hours_key",
            "whole number",
            "The number of this set of open hours. Elements that have the same hours share one number.",
        ),
        ("open_at", "time", "When the open span begins."),
        ("close_at", "time", "When the open span ends."),
    ),
    table(
        "work_orders",
        "What to make, in a plant given as orders. One row per lot that is made.",
        ("work_order_id", "id", "The lot's name."),
        ("item_id", "id", "The item made."),
        ("quantity", "quantity", "How many pieces to start."),
        (
            "start_at",
            "time",
            "When the lot's first step starts. For a lot that has begun, this is the first step that is left.",
        ),
        ("finish_at", "time", "When the lot's last step finishes."),
        ("order_id", "id", "The first order that the lot is made for. Null if the lot is only for stock."),
        StoredColumn(
            "is_wip",
            "yes or no",
            "Whether the lot is a work order in wip, which means that it is already released.",
            since=2,
        ),
    ),
    table(
        "purchases",
        "What to buy, in a plant given as orders. One row per lot that is bought.",
        ("item_id", "id", "The item bought."),
        ("quantity", "quantity", "How much to buy."),
        ("order_at", "time", "When to place the order with the supplier."),
        ("need_at", "time", "When the purchase arrives in the plan, at the end of its lead time."),
        ("overdue", "yes or no", "Whether the lead time of this purchase is the reason that an order is late."),
        (
            "overdue_by",
            "duration",
            "How long before now you would have had to place the purchase for its orders to be on time. It is 0 if "
            "the purchase is not overdue.",
        ),
        ("order_id", "id", "The first order that the lot is bought for. Null if the lot is only for stock."),
        ("job_id", "id", "The job in schedule that stands for the lead time of the purchase."),
    ),
    table(
        "receipts",
        "The stock that is on its way, and when the plan needs it. One row per receipt in supplies.",
        ("supply_id", "whole number", "The receipt's row in supplies."),
        ("item_id", "id", "The item."),
        ("quantity", "quantity", "How many pieces arrive."),
        ("available_at", "time", "When the receipt arrives."),
        ("used", "quantity", "How many of the pieces the plan uses."),
        ("need_at", "time", "When the plan uses the first of the pieces. Null if the plan uses none."),
        (
            "expedite_to",
            "time",
            "If this receipt is the reason that an order is late, the time by which it would have had to arrive. "
            "Otherwise null.",
        ),
        since=2,
    ),
    table(
        "lots",
        "The lots that the plan forms from the orders, in a plant given as orders. One row per lot to make or buy.",
        (
            "lot_id",
            "id",
            "The lot's name: ORDER/ITEM, or the id of an open work order. The lot's jobs are named LOT/STEP.",
        ),
        ("order_id", "id", "The first order that needs the lot. Null if the lot is only for stock."),
        ("item_id", "id", "The item."),
        ("quantity", "quantity", "How many pieces are started or bought."),
        (
            "source",
            "text",
            "routing if the lot is made by a routing, lead time if it is made with no routing, or purchase if it is "
            "bought.",
        ),
        (
            "level",
            "whole number",
            "The deepest level at which the item appears in the bill of materials. The top level is 0.",
        ),
        ("first_job", "id", "The job of the lot's first step."),
        ("last_job", "id", "The job of the lot's last step."),
        StoredColumn(
            "good_quantity",
            "quantity",
            "How many good pieces are left after the yield of all steps. Of 100 pieces, two steps with a yield of 90% "
            "leave 81.",
            since=2,
        ),
        StoredColumn(
            "due",
            "time",
            "The due date of the order in order_id. The lot uses the rows of bom that are valid on this date.",
            since=2,
        ),
        StoredColumn("wip_id", "id", "The lot's work_order_id in wip. Null for a new lot.", since=2),
        StoredColumn(
            "need_at",
            "time",
            "When the lot was expected to be needed. Engine estimates this time while it forms the lots, before it "
            "makes the schedule.",
            since=3,
        ),
        StoredColumn("route", "id", "The route that the lot takes, if its item has several routes.", since=3),
    ),
    table(
        "co_product_lots",
        "The co-products that each lot gives in addition to its own item, in a plant given as orders. One row per lot "
        "and co-product.",
        ("lot_id", "id", "The lot. The co-product is available when the lot is finished."),
        ("item_id", "id", "The co-product."),
        ("quantity", "quantity", "How much of the co-product the lot gives."),
        since=3,
    ),
    table(
        "choices",
        "The choices that the plan has made to save lateness, in a plant given as orders. One row per new lot that is "
        "bought instead of made or that takes another route, and one per part of an order line that ships before the "
        "rest.",
        ("choice", "text", "The kind of choice: buy, route or part shipment."),
        ("order_id", "id", "The order that the lot or the part is for."),
        ("item_id", "id", "The item."),
        ("due", "time", "The due date of the order in order_id."),
        ("lot_id", "id", "The lot that is bought or takes another route. Null for a part shipment."),
        ("job_id", "id", "The lot's first job, or the job that ships the part."),
        ("route", "id", "The route that the lot takes. Null for the other kinds of choice."),
        ("quantity", "quantity", "How many pieces are made, bought or shipped."),
        (
            "lateness_saved",
            "duration",
            "For a lot, about how much more total lateness the orders would have had without this choice, as measured "
            "on the day of the choice. For a part shipment, how much sooner the part ships than the whole line would.",
        ),
        ("saved_order_id", "id", "The order that gains most from the choice."),
        since=3,
    ),
    table(
        "job_lots",
        "The lot and the pieces that each job works on, in a plant given as orders. One row per job.",
        ("job_id", "id", "The job."),
        ("lot_id", "id", "The job's lot. Null for a job that only ships."),
        ("item_id", "id", "The item."),
        (
            "quantity",
            "quantity",
            "How many pieces the step still has to do. For one load of an oven, how many pieces are in the load.",
        ),
        ("order_id", "id", "The first order that the lot is for. Null if the lot is only for stock."),
        since=3,
    ),
    table(
        "order_lines",
        "The job that delivers each open order line, in a plant given as orders. One row per order, item and due "
        "date. A line that ships in parts has one row per part.",
        ("order_id", "id", "The order."),
        ("item_id", "id", "The item ordered."),
        ("due", "time", "When the line is due."),
        ("priority", "whole number", "The most urgent priority among the rows of orders that form this line."),
        (
            "job_id",
            "id",
            "The job that delivers the line. This is the last step of the line's own lot, or a job that only ships.",
        ),
        StoredColumn("quantity", "quantity", "How much is still to be delivered, in the item's unit.", since=2),
        StoredColumn(
            "part",
            "whole number",
            "The number of the part, counted from 1, if the line ships in parts. Otherwise null.",
            since=3,
        ),
    ),
    table(
        "supplies",
        "The stock that the plan may use, in a plant given as orders. One row per receipt. The stock on hand has one "
        "row per item, expiry and order.",
        ("supply_id", "whole number", "The number of the supply in this plan."),
        ("item_id", "id", "The item."),
        ("quantity", "quantity", "How much there is, in the item's unit."),
        ("available_at", "time", "When the receipt arrives. Null for stock on hand."),
        ("expires_at", "time", "When the supply expires."),
        ("order_id", "id", "The open order that has the first claim to this supply."),
        since=2,
    ),
    table(
        "allocations",
        "Where each job gets its materials, in a plant given as orders. One row per job, item and source. A source is "
        "a lot or a supply.",
        (
            "job_id",
            "id",
            "The job that takes the material when it starts, or that delivers the material to an order when it "
            "finishes.",
        ),
        ("item_id", "id", "The item."),
        ("quantity", "quantity", "How much the job takes from this source."),
        ("lot_id", "id", "The lot that the material comes from. Null if it comes from a supply."),
        ("supply_id", "whole number", "The row of supplies that the material comes from. Null if it comes from a lot."),
        ("work_order_id", "id", "The lot that the material goes into. Null if the material is delivered to an order."),
        (
            "order_id",
            "id",
            "The order that the material is delivered to. If the material goes into a lot, the first order that this "
            "lot is for.",
        ),
        (
            "expected_at",
            "time",
            "For stock that expires, when the stock was expected to be used. Engine estimates this time before it "
            "makes the schedule.",
        ),
        since=2,
    ),
)

_OF_A_SOLVE: tuple[tuple[str, ValueKind, str], ...] = (
    ("solve_number", "whole number", "The number of the solve. Each solve into this file gets a higher number."),
    (
        "solved_at",
        "local time",
        "When the solve was run. If the plant has no timezone, the time is on the computer's clock.",
    ),
    ("now", "time", "The now of that solve. Null if it had no now."),
    ("day", "date", "The day of now. If the solve had no now, or its times were numbers, the day of solved_at."),
)
HISTORY = (
    table(
        "history",
        "The main figures of past plans. One row per solve into this file. A row is kept for as many days as the "
        "setting history_days says.",
        *_OF_A_SOLVE,
        ("products", "whole number", "How many different products the plan had."),
        ("late_products", "whole number", "How many products were late."),
        ("total_lateness", "duration", "The sum of the lateness of all deliveries."),
        (
            "on_time_chance",
            "number",
            "The share of the products that you could expect on time, from 0 to 1. Null if the plant had no "
            "on_time_target.",
        ),
        ("jobs", "whole number", "How many jobs the plan had."),
        since=3,
    ),
    table(
        "delivery_history",
        "The dates of each delivery in past plans. One row per solve in history and per delivery that is not for "
        "stock.",
        *_OF_A_SOLVE,
        ("product_id", "id", "The product or order."),
        ("job_id", "id", "The job that was due."),
        ("due_at", "time", "When the job was due."),
        ("finish_at", "time", "When the job was planned to finish."),
        ("lateness", "duration", "The clock time by which the delivery was late, or 0."),
        since=3,
    ),
)

STORED_INPUTS = tuple(each.name for each in (*INPUTS, SETTINGS))
RELATIONS = {each.name: each for each in (*INPUTS, SETTINGS, *RESULTS, *HISTORY, *VIEWS)}

-- The rows of wip that count: those of the work orders that have a row with no closed status.
-- An item with no routing has one step, numbered 0. An item with several routes is named by the recipe that the plan
-- has for the work order.
-- One row per such row of wip.
with marked as (
    select
        wip.* replace (
            wip.item_id || coalesce(' (route ' || (
                select min(lots.route) from lots
                where lots.wip_id = wip.work_order_id and lots.item_id = wip.item_id and lots.quantity = wip.quantity
            ) || ')', '') as item_id
        ),
        coalesce(contains($closed, '|' || translate(lower(wip.status), ' _-', '') || '|'), false) as has_closed_status
    from wip
    where wip.quantity > 0 and wip.work_order_id is not null
)

select
    marked.work_order_id,
    marked.item_id,
    marked.quantity,
    marked.done,
    marked.scrapped,
    marked.received,
    marked.has_closed_status,
    ticks(marked.started_at) as started_at,
    ticks(marked.ready_at) as ready_at,
    if(checked_items.first_step is null, 0, coalesce(marked.step, checked_items.first_step)) as step,
    coalesce(checked_items.last_step, 0) as last_step
from marked
left join checked_items on marked.item_id = checked_items.item_id
qualify bool_or(not marked.has_closed_status) over (partition by marked.work_order_id, marked.item_id, marked.quantity)

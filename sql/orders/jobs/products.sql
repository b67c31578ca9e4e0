-- Each order is a product, due at the jobs that deliver its lines. A line for nothing is never due before now.
-- A lot that goes into stock is a product too, as every job must lead to one. Unless wip gives it a date, it is due no
-- sooner than it can surely be ready. Its safety_time makes the plan aim for the time at which the stock needs it.
-- One row per order, due date and item, and per such lot.
with stock_lots as (
    select
        named_lots.rowid as position,
        case
            when named_lots.wip_id is not null and named_lots.lot_id not in (select orders.order_id from orders)
                then named_lots.lot_id
            else '(stock) ' || named_lots.item_id
        end as product_id,
        named_lots.lot_id || named_lots.last_suffix as job_id,
        coalesce(wip_lots.due_at, greatest(named_lots.need_at, lot_times.sure_at)) as due_at,
        case when named_lots.wip_id is null then named_lots.need_at end as aim_at
    from named_lots
    left join lot_times on named_lots.lot_key = lot_times.lot_key
    left join wip_lots on named_lots.wip_key = wip_lots.wip_key
    where named_lots.is_for_stock
)

select
    order_id as product_id,
    job_id,
    case when quantity = 0 then greatest(due, moment($now)) else due end as due,
    priority,
    safety_time,
    cast(null as boolean) as for_stock,
    late_weight
from line_ends
union all
(
    select
        product_id,
        job_id,
        moment(due_at) as due,
        null as priority,
        greatest(due_at - aim_at, 0) / $unit as safety_time,
        true as for_stock,
        null as late_weight
    from stock_lots
    order by position
)

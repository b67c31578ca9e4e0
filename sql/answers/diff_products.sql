-- The products that differ between two plans, the worst news first. A product counts by its last delivery, and by
-- the most that any of its deliveries is late. A lot that is only for stock is no product here.
-- One row per product that differs.
with old_dates as (
    select
        product_id,
        max(ticks(due_at)) as due,
        max(ticks(finish_at)) as finish,
        greatest(max(ticks(finish_at) - ticks(due_at)), 0) as lateness
    from old_deliveries
    where
        product_id not in (
            select old_products.product_id from old_products
            where old_products.for_stock
        )
    group by product_id
),

new_dates as (
    select
        product_id,
        max(ticks(due_at)) as due,
        max(ticks(finish_at)) as finish,
        greatest(max(ticks(finish_at) - ticks(due_at)), 0) as lateness
    from new_deliveries
    where
        product_id not in (
            select new_products.product_id from new_products
            where new_products.for_stock
        )
    group by product_id
),

compared as (
    select
        coalesce(n.product_id, o.product_id) as product_id,
        case
            when o.product_id is null then 'gained'
            when n.product_id is null then 'lost'
            when n.finish > o.finish or n.lateness > o.lateness then 'slipped'
            when n.finish < o.finish or n.lateness < o.lateness then 'advanced'
            when n.due <> o.due then 'redated'
        end as change,
        o.due as old_due,
        n.due as new_due,
        o.finish as old_finish,
        n.finish as new_finish,
        o.lateness as old_lateness,
        n.lateness as new_lateness,
        coalesce(n.lateness, 0) - coalesce(o.lateness, 0) as added_lateness
    from old_dates as o
    full join new_dates as n on o.product_id = n.product_id
)

select
    product_id,
    change,
    moment(old_due) as old_due_at,
    moment(new_due) as new_due_at,
    moment(old_finish) as old_finish_at,
    moment(new_finish) as new_finish_at,
    span(new_finish - old_finish) as moved_by,
    span(old_lateness) as old_lateness,
    span(new_lateness) as new_lateness
from compared
where change is not null
order by added_lateness desc, abs(new_finish - old_finish) desc nulls last, product_id asc

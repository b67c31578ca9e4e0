-- The headline figures of two plans, from their rows, so that they hold for an edited plan and share one time unit.
-- One row per plan.
with both_schedules as (
    select
        'old' as side,
        count(*) as jobs,
        min(start_at) as first_start,
        max(finish_at) as last_finish
    from old_schedule
    union all
    select
        'new' as side,
        count(*) as jobs,
        min(start_at) as first_start,
        max(finish_at) as last_finish
    from new_schedule
),

both_deliveries as (
    select
        'old' as side,
        product_id,
        ticks(finish_at) - ticks(due_at) as overrun
    from old_deliveries
    where
        product_id not in (
            select old_products.product_id from old_products
            where old_products.for_stock
        )
    union all
    select
        'new' as side,
        product_id,
        ticks(finish_at) - ticks(due_at) as overrun
    from new_deliveries
    where product_id not in (
        select new_products.product_id from new_products
        where new_products.for_stock
    )
)

select
    s.side,
    s.jobs,
    count(distinct d.product_id) as products,
    s.first_start,
    s.last_finish,
    count(distinct d.product_id) filter (where d.overrun > 0) as late_products,
    span(sum(greatest(d.overrun, 0))) as total_lateness,
    span(sum(greatest(-d.overrun, 0))) as total_earliness
from both_schedules as s
left join both_deliveries as d on s.side = d.side
group by s.side, s.jobs, s.first_start, s.last_finish
order by s.side desc

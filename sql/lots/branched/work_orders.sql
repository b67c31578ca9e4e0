-- work_orders again, where a lot may begin with several branches or loads: it starts with the earliest of its jobs.
-- One row per lot that is made.
with steps as (
    select
        start_at,
        regexp_extract(job_id, '^(.*)/[-0-9.]+(/load[0-9]+)?$', 1) as lot_id
    from schedule
),

starts as (
    select
        lot_id,
        min(start_at) as start_at
    from steps
    group by lot_id
)

select
    work_orders.work_order_id,
    work_orders.item_id,
    work_orders.quantity,
    coalesce(starts.start_at, work_orders.start_at) as start_at,
    work_orders.finish_at,
    work_orders.order_id,
    work_orders.is_wip
from work_orders
left join starts on work_orders.work_order_id = starts.lot_id
order by start_at, work_orders.work_order_id

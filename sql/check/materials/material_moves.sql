-- Everything that adds to or takes from an item's stock, worked out from the inputs and the published results.
-- A lot counts once its last step and that step's lag are over, and a purchase once its lead time is. A step takes its
-- components when it starts, and an order line its items when its job finishes. `moved_at` is in ticks, and null
-- for stock on hand or a job that schedule lacks.
-- One row per movement.
with steps as (
    select item_id, step, '/' || rtrim(rtrim(cast(step as varchar), '0'), '.') as suffix, max(lag) as lag
    from routings
    group by item_id, step
),

ends as (
    select item_id, min(step) as first_step, max(step) as last_step
    from steps
    group by item_id
),

outputs as (
    select steps.item_id, steps.suffix, steps.lag
    from steps
    inner join ends on steps.item_id = ends.item_id and steps.step = ends.last_step
),

inputs as (
    select
        bom.parent_id,
        bom.component_id,
        coalesce(steps.suffix, '/make') as suffix,
        cast(sum(bom.quantity) as decimal(25, 12)) as quantity
    from bom
    left join ends on bom.parent_id = ends.item_id
    left join steps on bom.parent_id = steps.item_id and coalesce(bom.step, ends.first_step) = steps.step
    group by bom.parent_id, bom.component_id, steps.suffix
),

lines as (
    select orders.item_id, order_lines.job_id, sum(orders.quantity) as quantity
    from orders
    left join order_lines
        on
            orders.order_id = order_lines.order_id
            and orders.item_id = order_lines.item_id
            and orders.due = order_lines.due
    group by orders.item_id, order_lines.job_id
),

at_jobs as (
    select
        work_orders.item_id,
        'made' as kind,
        work_orders.work_order_id || coalesce(outputs.suffix, '/make') as job_id,
        span_ticks(coalesce(outputs.lag, 0)) as lag,
        work_orders.quantity
    from work_orders
    left join outputs on work_orders.item_id = outputs.item_id
    union all
    select
        inputs.component_id as item_id,
        'used' as kind,
        work_orders.work_order_id || inputs.suffix as job_id,
        0 as lag,
        -cast(cast(work_orders.quantity as decimal(25, 12)) * inputs.quantity as decimal(38, 12)) as quantity
    from work_orders
    inner join inputs on work_orders.item_id = inputs.parent_id
    where abs(cast(work_orders.quantity as double)) * greatest(cast(inputs.quantity as double), 1) < 9e12
    union all
    select item_id, 'delivered' as kind, job_id, 0 as lag, -quantity as quantity
    from lines
)

select
    at_jobs.item_id,
    at_jobs.kind,
    at_jobs.job_id,
    ticks(case when at_jobs.kind = 'used' then schedule.start_at else schedule.finish_at end) + at_jobs.lag as moved_at,
    at_jobs.quantity
from at_jobs
left join schedule on at_jobs.job_id = schedule.job_id
union all
select
    purchases.item_id,
    'bought' as kind,
    purchases.job_id,
    greatest(
        ticks(purchases.need_at), ticks(purchases.order_at) + span_ticks(coalesce(items.lead_time, 0))
    ) as moved_at,
    purchases.quantity
from purchases
left join items on purchases.item_id = items.item_id
union all
select item_id, 'stock' as kind, null as job_id, ticks(available_at) as moved_at, quantity
from stock

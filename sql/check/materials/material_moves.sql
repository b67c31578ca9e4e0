-- Everything that adds to or takes from an item's stock, worked out from the inputs and the published results.
-- A lot counts once its last step and that step's lag are over, and a purchase once its lead time is. A step takes its
-- components when it starts, and an order line its items when its job finishes. `moved_at` is in ticks, and null
-- for stock on hand or a job that schedule lacks.
-- One row per movement.
with ends as (
    select
        item_id,
        min(step) as first_step,
        max(step) as last_step
    from routings
    group by item_id
),

outputs as (
    select
        ends.item_id,
        '/' || rtrim(rtrim(cast(ends.last_step as varchar), '0'), '.') as suffix,
        max(routings.lag) as lag
    from ends
    inner join routings on ends.item_id = routings.item_id and ends.last_step = routings.step
    group by ends.item_id, ends.last_step
),

placed as (
    select
        bom.parent_id,
        bom.component_id,
        bom.quantity,
        case when ends.item_id is not null then coalesce(bom.step, ends.first_step) end as step
    from bom
    left join ends on bom.parent_id = ends.item_id
),

inputs as (
    select
        parent_id,
        component_id,
        '/' || coalesce(rtrim(rtrim(cast(step as varchar), '0'), '.'), 'make') as suffix,
        cast(least(sum(quantity), 9000000000000) as decimal(25, 12)) as quantity
    from placed
    group by parent_id, component_id, step
),

lines as (
    select
        orders.item_id,
        order_lines.job_id,
        sum(orders.quantity) as quantity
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
    select
        item_id,
        'delivered' as kind,
        job_id,
        0 as lag,
        -quantity as quantity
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
select
    item_id,
    'stock' as kind,
    null as job_id,
    ticks(available_at) as moved_at,
    quantity
from stock
where available_at is not null and quantity > 0
union all
select
    item_id,
    'stock' as kind,
    null as job_id,
    null as moved_at,
    sum(quantity) as quantity
from stock
where available_at is null or quantity < 0
group by item_id
having sum(quantity) > 0

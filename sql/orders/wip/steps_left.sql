-- The steps that open work orders still have to do. A step is finished if all its pieces are reported done, or if it
-- has no report and lies before the first that has one, or before one that is begun. A work order with nothing left
-- keeps its last step, with no pieces.
-- One row per work order and such step.
with reported as (
    select
        wip_key,
        step_key,
        max(done) as done,
        max(started_at) as started_at,
        first(element_id order by started_at desc nulls last, element_id asc) as element_id,
        first(row_id order by started_at desc nulls last, row_id asc) as row_id,
        max(done) > 0 or coalesce(min(started_at) <= coalesce($now, $never), false) as is_begun
    from wip_rows
    group by wip_key, step_key
),

work_orders as (
    select distinct
        wip_key,
        item_key,
        quantity
    from wip_rows
),

reached as (
    select
        wip_key,
        greatest(min(step_key), max(step_key) filter (is_begun)) as step_key
    from reported
    group by wip_key
),

steps as (
    select
        work_orders.wip_key,
        work_orders.item_key,
        item_steps.step_key,
        item_steps.is_last,
        reported.row_id,
        reported.started_at,
        reported.element_id,
        coalesce(reported.is_begun, false) as is_begun,
        work_orders.quantity * cast(item_steps.share as double) - coalesce(reported.done, 0) as pieces,
        coalesce(reported.done, 0) < work_orders.quantity * cast(item_steps.share as double) - 1e-9 as is_left
    from work_orders
    inner join reached on work_orders.wip_key = reached.wip_key
    inner join item_steps on work_orders.item_key = item_steps.item_key and not item_steps.ships
    left join reported on work_orders.wip_key = reported.wip_key and item_steps.step_key = reported.step_key
    where reported.step_key is not null or item_steps.step_key >= reached.step_key
)

select
    wip_key,
    item_key,
    step_key,
    row_id,
    case when is_left then pieces else 0 end as pieces,
    is_left,
    is_begun,
    case when is_left then started_at end as started_at,
    element_id
from steps
qualify is_left or (is_last and not bool_or(is_left) over (partition by wip_key))

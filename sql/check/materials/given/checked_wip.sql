-- The state of each step of each open work order: whether it has pieces left to do, and still has to get its materials.
-- An item with no routing has one step, numbered 0.
-- One row per work order and step.
with steps as (
    select
        item_id,
        step,
        '/' || rtrim(rtrim(cast(step as varchar), '0'), '.') as suffix,
        exp(sum(ln(coalesce(min(yield), 1))) over (partition by item_id order by step)) / coalesce(min(yield), 1)
            as share,
        lag(step) over (partition by item_id order by step) as before
    from routings
    where item_id in (select wip.item_id from wip)
    group by item_id, step
    union all
    select distinct
        item_id,
        0 as step,
        if(item_id in (select bom.parent_id from bom), '/make', '/buy') as suffix,
        1 as share,
        null as before
    from wip
    where
        item_id not in (select routings.item_id from routings)
        and (item_id in (select bom.parent_id from bom) or item_id in (select items.item_id from items))
),

reports as (
    select
        wip.work_order_id,
        wip.item_id,
        wip.quantity,
        wip.done,
        coalesce(wip.done > 0 or ticks(wip.started_at) <= coalesce($now, $never), false) as has_progress,
        if(checked_items.first_step is null, 0, coalesce(wip.step, checked_items.first_step)) as step,
        coalesce(checked_items.last_step, 0) as last_step
    from wip
    left join checked_items on wip.item_id = checked_items.item_id
    where wip.quantity > 0 and wip.work_order_id is not null
),

compared as (
    select
        reports.work_order_id,
        reports.item_id,
        reports.quantity,
        steps.step,
        steps.suffix,
        bool_or(reports.step = steps.step and reports.has_progress) as is_begun,
        bool_or(reports.step = steps.step and reports.done >= reports.quantity * steps.share - 1e-9) as is_done,
        bool_or(
            least(reports.step, reports.last_step) <= steps.step
            and reports.step > coalesce(steps.before, -1e12)
        ) as is_reported,
        bool_or(least(reports.step, reports.last_step) <= steps.step) as is_reached
    from reports
    inner join steps on reports.item_id = steps.item_id
    group by reports.work_order_id, reports.item_id, reports.quantity, steps.step, steps.suffix
),

judged as (
    select
        *,
        is_reported or (is_reached and not bool_or(is_begun) over (
            partition by work_order_id, item_id, quantity order by step desc
        )) as is_open
    from compared
)

select
    work_order_id,
    item_id,
    quantity,
    suffix,
    is_open and not coalesce(is_done, false) as is_left,
    is_open and not is_begun as needs_materials
from judged

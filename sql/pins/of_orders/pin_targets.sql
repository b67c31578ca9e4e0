-- The pins. One that names a step of a lot that is gone, such as SO-7/CHAIR/20, goes to that step of the work order
-- that makes the item for the order, such as WO-51/20.
-- One row per row of pins.
with work_orders_for as (
    select
        lot_id,
        order_id || '/' || item_id as planned_id
    from lots
    where wip_id is not null
),

lost as (
    select
        pin_targets.row_id,
        work_orders_for.lot_id || substr(pin_targets.job_id, length(work_orders_for.planned_id) + 1) as job_id
    from pin_targets
    inner join work_orders_for
        on substr(pin_targets.job_id, 1, length(work_orders_for.planned_id) + 1) = work_orders_for.planned_id || '/'
    left join jobs on pin_targets.job_id = jobs.job_id
    where jobs.job_id is null
),

found as (
    select
        lost.row_id,
        min(lost.job_id) as job_id
    from lost
    inner join jobs on lost.job_id = jobs.job_id
    group by lost.row_id
)

select
    pin_targets.row_id,
    pin_targets.pinned_as,
    coalesce(found.job_id, pin_targets.job_id) as job_id,
    pin_targets.element_id,
    pin_targets.start_at,
    pin_targets.previous_element_id
from pin_targets
left join found on pin_targets.row_id = found.row_id

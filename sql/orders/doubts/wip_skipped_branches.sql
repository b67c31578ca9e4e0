-- A step with no report counts as finished if it has a lower number than a reported step. Where no reported or finished
-- step follows it, that step is on another branch, and may not be finished at all.
-- One row per such step, with the first row of its work order.
with steps as (
    select
        wip_places.wip_key,
        wip_places.step_key,
        wip_places.row_id,
        wip_places.is_left,
        item_steps.step,
        item_steps.follows,
        min(wip_places.row_id) over (partition by wip_places.wip_key) as first_row_id
    from wip_places
    inner join item_steps on wip_places.step_key = item_steps.step_key
)

select
    wip_rows.row_id,
    wip_rows.work_order_id,
    skipped.step,
    count(*) over () as faults
from steps as skipped
anti join steps as later
    on
        skipped.wip_key = later.wip_key
        and (later.row_id is not null or not later.is_left)
        and coalesce(list_contains(later.follows, skipped.step), later.step_key = skipped.step_key + 1)
inner join wip_rows on skipped.first_row_id = wip_rows.row_id
where skipped.row_id is null and not skipped.is_left
order by wip_rows.row_id, skipped.step

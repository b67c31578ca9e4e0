-- One row per row of wip that names no step, but reports progress on an item of several steps.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    wip_rows.taken_step,
    count(*) over () as faults
from wip_rows
inner join item_steps on wip_rows.step_key = item_steps.step_key
where
    wip_rows.given_step is null
    and (wip_rows.done > 0 or wip_rows.scrapped > 0 or coalesce(wip_rows.started_at, wip_rows.ready_at) is not null)
    and not item_steps.is_last
order by wip_rows.row_id

-- One row per row of wip that reports progress on an item of several steps, where no row of wip names a step.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    count(*) over () as faults
from wip_rows
inner join item_steps on wip_rows.step_key = item_steps.step_key
where
    (wip_rows.done > 0 or wip_rows.started_at is not null)
    and not item_steps.is_last
    and (select count(wip.step) from wip) = 0
order by wip_rows.row_id

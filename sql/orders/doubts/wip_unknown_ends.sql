-- One row per row of wip whose step is finished and has a lag, where nothing says when the step ended.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    count(*) over () as faults
from wip_steps
inner join wip_rows on wip_steps.row_id = wip_rows.row_id
where wip_steps.is_end_unknown
order by wip_rows.row_id

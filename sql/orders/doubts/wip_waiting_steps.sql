-- One row per row of wip that is running before an earlier step is finished.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    count(*) over () as faults
from wip_steps
inner join wip_rows on wip_steps.row_id = wip_rows.row_id
where wip_steps.hindrance = 'earlier step'
order by wip_rows.row_id

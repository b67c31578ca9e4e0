-- Running steps for which an operator or tool has no unit left.
-- One row per such row of wip.
select
    wip_steps.row_id,
    wip_rows.work_order_id,
    count(*) over () as faults
from wip_steps
inner join wip_rows on wip_steps.row_id = wip_rows.row_id
where wip_steps.hindrance = 'no resource'
order by wip_steps.row_id

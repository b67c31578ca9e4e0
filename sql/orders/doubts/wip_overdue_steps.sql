-- One row per row of wip whose step is not finished although its ready_at has passed.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    count(*) over () as faults
from wip_places
inner join wip_rows on wip_places.row_id = wip_rows.row_id
where wip_places.is_left and wip_places.ready_at < $now
order by wip_rows.row_id

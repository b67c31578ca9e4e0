-- One row per row of wip whose step the routing lacks.
select
    row_id,
    work_order_id,
    item_id,
    given_step,
    taken_step,
    count(*) over () as faults
from wip_rows
where not is_known_step
order by row_id

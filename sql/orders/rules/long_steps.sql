-- Steps that take longer for some lot than a job may.
-- One row per such row of routings.
select
    row_id,
    item_id,
    largest,
    count(*) over () as faults
from step_loads
where too_long
order by row_id

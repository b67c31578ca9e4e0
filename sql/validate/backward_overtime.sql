-- Overtime that does not end after it starts.
-- One row per such row of overtime.
select
    rowid as row_id,
    from_at,
    count(*) over (partition by true) as faults
from overtime
where to_at <= from_at
order by row_id

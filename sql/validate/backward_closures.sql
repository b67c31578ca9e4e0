-- Closures that do not end after they start.
-- One row per such closure.
select
    rowid as row_id,
    from_at,
    count(*) over (partition by true) as faults
from closures
where to_at <= from_at
order by row_id

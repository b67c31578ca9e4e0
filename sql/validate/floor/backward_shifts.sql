-- Shifts that end their validity before it begins.
-- One row per such shift.
select
    rowid as row_id,
    valid_from,
    count(*) over (partition by true) as faults
from shifts
where valid_to <= valid_from
order by row_id

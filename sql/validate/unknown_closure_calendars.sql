-- Closures of a calendar that has no shift.
-- One row per such row of closures.
select
    closures.rowid as row_id,
    closures.calendar_id as value,
    count(*) over (partition by true) as faults
from closures
where
    closures.calendar_id is not null
    and not exists (
        select 1 from shifts
        where shifts.calendar_id = closures.calendar_id
    )
order by row_id

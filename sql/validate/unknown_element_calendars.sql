-- Elements whose calendar has no shift.
-- One row per such row of elements.
select
    elements.rowid as row_id,
    elements.calendar_id as value,
    count(*) over (partition by true) as faults
from elements
where
    elements.calendar_id is not null
    and not exists (
        select 1 from shifts
        where shifts.calendar_id = elements.calendar_id
    )
order by row_id

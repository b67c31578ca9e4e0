-- Overtime of an element that has no calendar, and so is open anyway.
-- One row per such row of overtime.
select
    overtime.rowid as row_id,
    overtime.element_id,
    count(*) over (partition by true) as faults
from overtime
inner join elements on overtime.element_id = elements.element_id
where elements.calendar_id is null
order by row_id

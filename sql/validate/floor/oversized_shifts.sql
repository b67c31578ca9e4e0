-- Shifts with more units than any element of their calendar has.
-- One row per such shift.
select
    shifts.rowid as row_id,
    shifts.calendar_id,
    shifts.units,
    max(coalesce(elements.units, 1)) as most_units,
    count(*) over (partition by true) as faults
from shifts
inner join elements on shifts.calendar_id = elements.calendar_id
group by shifts.rowid, shifts.calendar_id, shifts.units
having shifts.units > max(coalesce(elements.units, 1))
order by row_id

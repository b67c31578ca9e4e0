-- What the elements use, so that rules with nothing to look at are not run.
-- One row.
select
    count(element_id) - count(distinct element_id) as repeats,
    count(calendar_id) as with_calendar,
    count(equipment_id) as with_equipment,
    count(case when kind in ('1', '4') then 1 end) as for_one_job,
    count(
        case when kind in ('unlimited', '1', '4') and (units > 1 or min_idle > 0) then 1 end
    ) as unlimited_with_limits
from elements

-- An element with no units of its own, and with a calendar that no other element has, has those of its largest shift.
update elements set units = largest.units
from (
    select
        shifts.calendar_id,
        max(shifts.units) as units
    from shifts
    group by shifts.calendar_id
) as largest
where
    elements.calendar_id = largest.calendar_id
    and elements.units is null
    and elements.equipment_id is null
    and largest.units > 1
    and elements.calendar_id in (
        select others.calendar_id from elements as others
        group by others.calendar_id
        having count(*) = 1
    )

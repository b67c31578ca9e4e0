-- The closures of the elements that have a calendar. `to_at` is null where one lasts to the end of its day.
-- One row per element and closure.
select
    keyed_elements.element_key,
    ticks(closures.from_at) as from_at,
    ticks(closures.to_at) as to_at
from keyed_elements
inner join closures
    on
        keyed_elements.element_id = closures.element_id
        or keyed_elements.calendar_id = closures.calendar_id
        or (closures.calendar_id is null and closures.element_id is null)
where keyed_elements.calendar_id is not null

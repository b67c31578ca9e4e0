-- One row per closure that shuts one element. `to_at` is null where it lasts to the end of its day.
select
    ticks(closures.from_at) as from_at,
    ticks(closures.to_at) as to_at
from elements
inner join closures
    on
        elements.element_id = closures.element_id
        or elements.calendar_id = closures.calendar_id
        or (elements.calendar_id is not null and closures.calendar_id is null and closures.element_id is null)
where elements.element_id = $element_id  -- noqa: RF02
order by from_at, to_at

-- Each size of a crew adds its further units to those of the size before it. One row per crew and size.
select
    keyed_elements.element_id,
    crew_calendars.size as crew_size,
    crew_calendars.size
    - lag(crew_calendars.size, 1, 0) over (partition by crew_calendars.element_key order by crew_calendars.size)
        as further_units,
    cast(crew_calendars.hours_key as integer) as hours_key
from crew_calendars
inner join keyed_elements on crew_calendars.element_key = keyed_elements.element_key
order by crew_calendars.element_key, crew_calendars.size

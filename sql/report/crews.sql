-- The hours of the elements whose shifts differ in units. One row per such element and number of units.
with hours as (
    select
        crew_hours.element_id,
        crew_hours.crew_size,
        (
            select coalesce(sum(ticks(open_hours.close_at) - ticks(open_hours.open_at)), 0) from open_hours
            where open_hours.hours_key = crew_hours.hours_key
        ) as open_ticks
    from crew_hours
)

select
    element_id as element,
    crew_size,
    cast(open_ticks / nullif(max(open_ticks) over (partition by element_id), 0) as double) as share_of_hours,
    (
        select count(*) from crew_use
        where crew_use.element_id = hours.element_id and crew_use.crew_size = hours.crew_size
    ) as jobs,
    count(*) over () as total
from hours
order by element, crew_size
limit $listed

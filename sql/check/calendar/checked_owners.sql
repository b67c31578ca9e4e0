-- Elements with one calendar and no closures or overtime of their own keep the same hours, named by the first of them.
-- A key beyond the elements stands for the hours in which an element has at least so many units.
-- One row per element that has jobs and is not always open.
with counted as (
    select count(*) as element_count from elements
),

closing as (
    select
        checked_horizons.element_key,
        greatest(checked_horizons.element_key // counted.element_count, 1) as least_units,
        elements.calendar_id,
        checked_horizons.first_at,
        checked_horizons.last_at,
        case
            when elements.element_id in (select closures.element_id from closures) then elements.element_id
            when elements.calendar_id is null then null
            when elements.element_id in (select overtime.element_id from overtime) then elements.element_id
        end as own_hours_id
    from checked_horizons
    cross join counted
    inner join elements on checked_horizons.element_key % counted.element_count = elements.rowid
)

select
    element_key,
    calendar_id,
    own_hours_id,
    least_units,
    min(element_key) over alike as hours_key,
    min(first_at) over alike as first_at,
    max(last_at) over alike as last_at
from closing
where calendar_id is not null or own_hours_id is not null
window alike as (partition by calendar_id, own_hours_id, least_units)

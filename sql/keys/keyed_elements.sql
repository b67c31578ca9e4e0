-- The elements, numbered from 0, with their rules in ticks. One row per element.
-- Elements that work the same hours share an hours_key; 0 is always open.
-- An element with closures or overtime of its own shares its hours with no other, and so has an own_hours_id.
with own_hours as (
    select element_id from closures
    union distinct
    select overtime.element_id
    from overtime
    inner join elements on overtime.element_id = elements.element_id
    where elements.calendar_id is not null
),

described as (
    select
        elements.element_id,
        elements.calendar_id,
        elements.equipment_id,
        own_hours.element_id as own_hours_id,
        case when elements.equipment_id is null then elements.element_id end as lone_id,
        coalesce(elements.kind in ('unlimited', '1', '4'), false) as is_unlimited,
        coalesce(elements.units, 1) as units,
        coalesce(elements.can_pause, true) as can_pause,
        cast(nullif(elements.efficiency, 1) as double) as efficiency,
        case
            when elements.batch_capacity is null then 0
            else greatest(cast(floor(elements.batch_capacity * 1000000) as bigint), 1)
        end as batch_capacity,
        case
            when elements.min_idle is not null then span_ticks(least(elements.min_idle, $longest))
            when elements.kind in ('continuous', '2', '3') then $never
            else 0
        end as min_idle
    from elements
    left join own_hours on elements.element_id = own_hours.element_id
)

select
    row_number() over (order by element_id) - 1 as element_key,
    element_id,
    calendar_id,
    own_hours_id,
    is_unlimited,
    units,
    min_idle,
    can_pause,
    efficiency,
    batch_capacity,
    dense_rank() over (order by equipment_id, lone_id) - 1 as equipment_key,
    case
        when calendar_id is null and own_hours_id is null then 0
        else dense_rank() over (order by calendar_id, own_hours_id)
    end as hours_key
from described

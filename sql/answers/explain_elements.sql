-- One row per element.
select
    cast(hash(elements.element_id) >> 1 as bigint) as element_key,
    elements.element_id,
    dense_rank() over (
        order by coalesce('equipment ' || elements.equipment_id, 'element ' || elements.element_id)
    ) as equipment,
    element_hours.hours_key,
    coalesce(span_ticks(elements.min_idle), 0) as min_idle,
    coalesce(elements.min_idle > 0, elements.kind in ('continuous', '2', '3'), false) as keeps_runs,
    coalesce(elements.can_pause, true) as can_pause,
    case when coalesce(elements.kind, '') not in ('unlimited', '1', '4') then coalesce(elements.units, 1) end as units
from elements
left join element_hours on elements.element_id = element_hours.element_id

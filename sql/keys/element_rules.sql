-- The elements' rules for the kernels. One row per element.
select
    element_key,
    case when is_unlimited then 1 else 0 end as is_unlimited,
    units,
    min_idle,
    case when can_pause then 1 else 0 end as can_pause,
    batch_capacity,
    equipment_key,
    hours_key
from keyed_elements
order by element_key

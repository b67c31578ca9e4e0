-- The elements' rules for the kernels. One row per element.
-- What an element ran last is its own last_family, or that of its equipment, or else what wip shows.
with last_run as (
    select
        keyed_elements.element_key,
        coalesce(
            elements.last_family,
            min(elements.last_family) over (partition by keyed_elements.equipment_key),
            last_families.family
        ) as family
    from keyed_elements
    left join elements on keyed_elements.element_id = elements.element_id
    left join last_families on keyed_elements.element_id = last_families.element_id
),

last_keys as (
    select
        last_run.element_key,
        min(keyed_families.family_key) as family_key
    from last_run
    inner join keyed_families on last_run.family = keyed_families.family
    group by last_run.element_key
)

select
    keyed_elements.element_key,
    case when keyed_elements.is_unlimited then 1 else 0 end as is_unlimited,
    keyed_elements.units,
    keyed_elements.min_idle,
    case when keyed_elements.can_pause then 1 else 0 end as can_pause,
    keyed_elements.batch_capacity,
    keyed_elements.equipment_key,
    keyed_elements.hours_key,
    coalesce(last_keys.family_key, -1) as last_family
from keyed_elements
left join last_keys on keyed_elements.element_key = last_keys.element_key
order by keyed_elements.element_key

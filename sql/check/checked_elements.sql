-- The elements as the rules see them. A key is the least row number among the elements that share the thing.
-- One row per element.
with keyed as (
    select
        rowid as element_key,
        element_id,
        equipment_id,
        min_idle,
        batch_capacity,
        coalesce(can_pause, true) as can_pause,
        cast(nullif(efficiency, 1) as double) as efficiency,
        coalesce(units, 1) as units,
        coalesce(kind, 'machine') not in ('unlimited', '1', '4') as is_limited,
        coalesce(kind, 'machine') in ('continuous', '2', '3') as is_continuous,
        min(rowid) over (partition by equipment_id) as equipment_key
    from elements
)

select
    element_key,
    element_id,
    units,
    is_limited,
    is_continuous,
    batch_capacity,
    can_pause,
    efficiency,
    case when equipment_id is null then element_key else equipment_key end as machine_key,
    span_ticks(min_idle) as min_idle_ticks,
    coalesce(min_idle > 0, is_continuous) as limits_pauses
from keyed

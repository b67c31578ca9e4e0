-- The runs that other elements already have on the equipment of this band. One row per run.
with wanted as (
    select distinct keyed_elements.equipment_key
    from node_stages
    inner join keyed_elements on node_stages.node = 2 * keyed_elements.element_key
    where node_stages.stage between $first_stage and $last_stage and node_stages.cell = -1
)

select
    taken.equipment_key as group_key,
    taken.start_at,
    taken.finish_at
from taken
inner join wanted on taken.equipment_key = wanted.equipment_key

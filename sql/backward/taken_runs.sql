-- The runs that other elements already have on the equipment of this stage. One row per run.
with wanted as (
    select distinct keyed_elements.equipment_key
    from node_stages
    inner join keyed_elements on node_stages.node = 2 * keyed_elements.element_key
    where node_stages.stage = $stage and node_stages.cell = -1
)

select
    keyed_elements.equipment_key as group_key,
    min(placed.start_at) as start_at,
    max(placed.finish_at) as finish_at
from placed
inner join keyed_elements on placed.element_key = keyed_elements.element_key
inner join wanted on keyed_elements.equipment_key = wanted.equipment_key
where placed.run > 0
group by keyed_elements.equipment_key, placed.element_key, placed.run

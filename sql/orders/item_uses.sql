-- The bill of materials by keys, with repeated rows added up.
-- One row per step of a parent and component that it takes.
select
    parents.item_key as parent_key,
    item_steps.step_key,
    components.item_key,
    components.level,
    sum(bom.quantity) as quantity,
    min(bom.rowid) as row_id
from bom
inner join item_rules as parents on bom.parent_id = parents.item_id
inner join item_rules as components on bom.component_id = components.item_id
inner join item_steps on parents.item_key = item_steps.item_key
where
    bom.quantity > 0
    and case
        when bom.step is null or parents.source <> 'routing' then item_steps.is_first
        else bom.step = item_steps.step
    end
group by parents.item_key, item_steps.step_key, components.item_key, components.level

-- The links of bom that end past the deepest level allowed, among which are all those of any cycle.
-- One row per parent and component, with its first row.
select
    bom.parent_id,
    bom.component_id,
    min(bom.rowid) as row_id
from bom
inner join bom_levels on bom.component_id = bom_levels.item_id
where bom_levels.level > $max_depth and bom.parent_id is not null and coalesce(bom.quantity >= 0, true)  -- noqa: RF02
group by bom.parent_id, bom.component_id
order by row_id

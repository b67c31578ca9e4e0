-- Low-level codes: the longest way down to each item from one that is part of nothing.
-- The walk stops one level past the limit, so every item on or below a cycle has that level.
-- One row per item in bom or in level_links.
with recursive links as (
    select distinct
        parent_id,
        component_id
    from bom
    where parent_id is not null and component_id is not null and coalesce(quantity >= 0, true)
    union
    select
        upper_id as parent_id,
        lower_id as component_id
    from level_links
),

reached as (
    select distinct
        parent_id as item_id,
        0 as level
    from links
    union
    select
        links.component_id as item_id,
        reached.level + 1 as level
    from reached
    inner join links on reached.item_id = links.parent_id
    where reached.level <= $max_depth  -- noqa: RF02
)

select
    item_id,
    max(level) as level
from reached
group by item_id

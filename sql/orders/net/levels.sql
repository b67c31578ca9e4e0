-- The levels of the bill of materials, from the top.
-- One row per level, with the keys of its items.
select
    level,
    min(item_key) as first_item,
    max(item_key) as last_item,
    count(*) filter (is_walked) as walked_items,
    count(*) filter (is_phantom) as phantoms
from item_rules
group by level
order by level

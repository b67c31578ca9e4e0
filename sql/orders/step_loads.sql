-- The work that the lots put on each row of routings.
-- One row per row of routings whose item has lots.
with per_item as (
    select item_key, count(*) as lots, max(quantity) as largest
    from lot_sizes
    group by item_key
)

select
    routings.rowid as row_id,
    routings.item_id,
    routings.element_id,
    per_item.lots,
    per_item.largest,
    coalesce(routings.setup_time, 0) + routings.run_time * cast(per_item.largest as double) > $max_span as too_long
from routings
inner join item_rules on routings.item_id = item_rules.item_id
inner join per_item on item_rules.item_key = per_item.item_key

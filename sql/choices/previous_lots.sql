-- The routes and the purchases that the previous plan chose, as rows of chosen_lots. $old_unit is that plan's unit.
-- One row per such lot.
select
    order_id,
    ticks(due) as due_at,
    item_id,
    coalesce(try_cast(regexp_extract(lot_id, '/lot([0-9]+)(/new)?$', 1) as integer), 1) as number,
    route,
    choice = 'buy' as is_bought,
    cast(cast(lateness_saved as double) * $old_unit as bigint) as saved_ticks,
    saved_order_id
from old_choices
where lot_id is not null

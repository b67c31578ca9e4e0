-- What to make and to buy, with the jobs that do it.
-- One row per lot.
select
    lot_id,
    order_id,
    item_id,
    quantity,
    source,
    level,
    lot_id || first_suffix as first_job,
    lot_id || last_suffix as last_job,
    good as good_quantity,
    due,
    wip_id,
    moment(greatest(need_at, $first_at)) as need_at,
    route
from named_lots

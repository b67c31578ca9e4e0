-- What to make and to buy, with the jobs that do it.
-- One row per lot.
with ends as (
    select
        item_key,
        min(step_key) as step_key,
        max(id_part) filter (where is_first) as first_part,
        max(id_part) filter (where is_last) as last_part
    from item_steps
    group by item_key
)

select
    order_dates.id_part || item_rules.id_part as lot_id,
    order_dates.order_id,
    item_rules.item_id,
    lot_sizes.quantity,
    item_rules.source,
    item_rules.level,
    order_dates.id_part || ends.first_part as first_job,
    order_dates.id_part || ends.last_part as last_job
from lot_sizes
inner join order_dates on lot_sizes.order_key = order_dates.order_key
inner join item_rules on lot_sizes.item_key = item_rules.item_key
inner join ends on lot_sizes.item_key = ends.item_key
order by lot_sizes.order_key, ends.step_key

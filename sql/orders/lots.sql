-- What to make and to buy, with the jobs that do it.
-- One row per lot.
select
    order_dates.id_part || item_rules.id_part as lot_id,
    order_dates.order_id,
    item_rules.item_id,
    lot_sizes.quantity,
    item_rules.source,
    item_rules.level,
    order_dates.id_part || firsts.id_part as first_job,
    order_dates.id_part || lasts.id_part as last_job
from lot_sizes
inner join order_dates on lot_sizes.order_key = order_dates.order_key
inner join item_rules on lot_sizes.item_key = item_rules.item_key
inner join item_steps as firsts on lot_sizes.item_key = firsts.item_key and firsts.is_first
inner join item_steps as lasts on lot_sizes.item_key = lasts.item_key and lasts.is_last
order by lot_sizes.order_key, lot_sizes.item_key

-- The job at which each order line is due: the last of its order's own lot, if that alone serves it and has no lag to
-- wait out, and otherwise a job that ships it. An item with a safety stock always ships, since its lots may be
-- finished early to lie in stock. So does a co-product, and each part of a line that ships in parts.
-- One row per row of order_items.
with sole_lots as (
    select
        order_key,
        step_key,
        min(item_key) as item_key,
        min(lot_key) as lot_key
    from takes
    where
        taker_key is null
        and item_key not in (
            select item_rules.item_key from item_rules
            where item_rules.safety_stock > 0 or item_rules.item_id in (select lot_outputs.item_id from lot_outputs)
        )
    group by order_key, step_key
    having count(*) = 1
)

select
    order_items.order_key,
    order_items.item_key,
    order_items.step_key,
    order_items.part,
    order_items.saved_ticks,
    order_items.min_shipment,
    order_items.priority,
    order_items.late_weight,
    order_items.safety_time,
    order_items.quantity,
    order_dates.order_id,
    order_dates.due,
    named_lots.lot_key is null as ships,
    coalesce(named_lots.lot_id || named_lots.last_suffix, order_dates.id_part || item_steps.suffix) as job_id
from order_items
inner join order_dates on order_items.order_key = order_dates.order_key
inner join item_steps on order_items.step_key = item_steps.step_key
left join sole_lots
    on
        order_items.order_key = sole_lots.order_key
        and order_items.step_key = sole_lots.step_key
        and order_items.item_key = sole_lots.item_key
        and order_items.part is null
left join named_lots
    on sole_lots.lot_key = named_lots.lot_key and order_items.order_key = named_lots.order_key and named_lots.lag = 0
order by order_items.order_key, order_items.item_key, order_items.part

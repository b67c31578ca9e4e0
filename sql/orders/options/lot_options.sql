-- A made-up lot for each further recipe that a new lot of an order could take.
-- One row per such lot and recipe.
select
    (select max(lots.lot_key) from lot_sizes as lots) + row_number() over (order by lot_sizes.lot_key, recipes.rank)
        as lot_key,
    lot_sizes.lot_key as of_lot_key,
    recipes.item_key,
    '/option' || recipes.rank as suffix
from lot_sizes
inner join item_rules as recipes on lot_sizes.item_key = recipes.real_key and recipes.rank > 1
inner join order_dates on lot_sizes.order_key = order_dates.order_key
where lot_sizes.wip_key is null and order_dates.order_id is not null

-- Whether the times of lots are needed: to date a lot that goes into stock, or because it may matter who gets a supply.
-- One row.
with shared_items as (
    select item_key
    from takes
    group by item_key
    having count(supply_id) > 0 and count(*) > 1 and (count(lot_key) > 0 or min(supply_id) < max(supply_id))
)

select
    (select count(*) filter (lot_sizes.is_for_stock) > 0 from lot_sizes) as has_stock_lots,
    (select count(*) from shared_items) + (select count(*) from wip_lots) > 0 as has_shared_supplies

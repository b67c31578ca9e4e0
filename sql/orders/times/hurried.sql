-- The orders that take from a lot whose further pieces, for the safety stock, may make some order late. That is so if:
--   - the lot may not be ready in time, and those pieces may need a component that is not there, or take longer than a
--     further setup and than a tenth of the time that is left;
--   - the lot uses an overloaded machine, and those pieces take longer than a further setup; or
--   - the lot uses, at any level, a component that is in stock and that a late order has to wait for.
-- `previous` is sql/orders/times/crowded_lots.sql.
-- One row per such order and item.
with shared_lots as (
    select
        lot_sizes.lot_key,
        takes.order_key,
        lot_sizes.item_key,
        min(takes.need_at) as need_at,
        cast(lot_sizes.good - sum(takes.quantity) as double) as for_safety
    from lot_sizes
    inner join item_rules on lot_sizes.item_key = item_rules.item_key
    inner join takes on lot_sizes.lot_key = takes.lot_key
    where item_rules.safety_stock is not null and item_rules.source <> 'purchase' and lot_sizes.wip_key is null
    group by lot_sizes.lot_key, takes.order_key, lot_sizes.item_key, lot_sizes.good
    having for_safety > 0
),

partly_supplied as (
    select taker_key as lot_key
    from takes
    where taker_key in (select shared_lots.lot_key from shared_lots)
    group by taker_key, step_key, item_key
    having count(*) > 1
),

setups as (
    select
        item_key,
        sum(setup_time) * $unit as setup
    from item_steps
    group by item_key
),

judged as (
    select
        shared_lots.*,
        setups.setup,
        item_times.slow_each * shared_lots.for_safety as time_for_safety,
        lot_times.sure_at > shared_lots.need_at as may_be_late
    from shared_lots
    inner join lot_times on shared_lots.lot_key = lot_times.lot_key
    inner join item_times on shared_lots.item_key = item_times.item_key
    inner join setups on shared_lots.item_key = setups.item_key
)

select distinct
    order_key,
    item_key
from judged
where
    (may_be_late and lot_key in (select partly_supplied.lot_key from partly_supplied))
    or (may_be_late and time_for_safety > greatest(setup, (need_at - $now) / 10))
    or (time_for_safety > setup and lot_key in (select crowded.lot_key from previous as crowded))
    or item_key in (select scarce_users.item_key from scarce_users)

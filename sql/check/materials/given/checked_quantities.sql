-- The open order lines and the usable stock, in their items' units. `margin` is the rounding of a conversion.
-- `previous` is sql/check/materials/given/conversions.sql.
-- One row per such row of orders and of stock.
with given as (
    select
        true as is_ordered,
        item_id,
        unit,
        quantity - coalesce(delivered, 0) as quantity,
        order_id,
        due,
        min_shipment
    from orders
    where
        (quantity > coalesce(delivered, 0) or quantity + coalesce(delivered, 0) = 0)
        and (status is null or not contains($closed, '|' || translate(lower(status), ' _-', '') || '|'))
    union all by name
    select
        false as is_ordered,
        item_id,
        unit,
        quantity,
        available_at,
        expires_at
    from stock
    where
        (status is null or not contains($blocked, '|' || translate(lower(status), ' _-', '') || '|'))
        and not coalesce($format_version >= 3 and contains(
            $cancelled || if(available_at is null, '', $booked), '|' || translate(lower(status), ' _-', '') || '|'
        ), false)
        and (expires_at is null or $now is null or ticks(expires_at) > $now)
)

select
    given.is_ordered,
    given.item_id,
    given.order_id,
    given.due,
    cast(given.min_shipment * coalesce(previous.factor, 1) as double) as min_shipment,
    given.available_at,
    given.expires_at,
    coalesce(cast(given.quantity * previous.factor as decimal(38, 12)), given.quantity) as quantity,
    cast(coalesce(abs(given.quantity) * previous.factor * 1e-12, 0) as decimal(38, 12)) as margin
from given
left join previous on given.item_id = previous.item_id and translate(lower(given.unit), ' .^', '') = previous.name

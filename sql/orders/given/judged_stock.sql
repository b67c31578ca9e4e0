-- The rows of stock, each with the reason why it is not used, if it is not. $blocked, $cancelled and $booked hold
-- statuses, between bars. A receipt that is booked has arrived, so the stock on hand counts its pieces already.
-- One row per row of stock.
with marked as (
    select
        *,
        '|' || regexp_replace(lower(status), '[ _-]', '', 'g') || '|' as mark
    from stock
)

select
    item_id,
    quantity,
    unit,
    available_at,
    expires_at,
    order_id,
    case
        when contains($blocked, mark) or contains($cancelled, mark) then lower(status)
        when available_at is not null and contains($booked, mark) then lower(status)
        when ticks(expires_at) <= $now then 'expired'
    end as reason
from marked

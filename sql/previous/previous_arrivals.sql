-- The new orders that earlier replans have seen, in ticks. One row per product.
select
    product_id,
    ticks(due_at) as due,
    ticks(unseen_at) as unseen_at,
    ticks(seen_at) as seen_at
from old_arrivals

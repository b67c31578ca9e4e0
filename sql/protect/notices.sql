-- How long before its due date each new order was first seen, and how long ago the watch for it began.
-- One row per row of arrivals.
select
    ticks(due_at) - ticks(seen_at) as notice,
    $now - ticks(unseen_at) as watched
from arrivals

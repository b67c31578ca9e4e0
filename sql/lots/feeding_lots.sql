-- The lots of one level that come last among all that a late taker waits for, with the greatest such lateness
-- and its due date.
-- One row per such lot.
with arrivals as (
    select
        feeds.lot_id,
        feeds.level,
        late_takers.late,
        late_takers.due_at,
        rank() over (
            partition by feeds.taker_id, feeds.is_line
            order by coalesce(lot_readiness.ready_at, feeds.available_at) + feeds.lag + feeds.rest desc nulls last
        ) as place
    from feeds
    inner join late_takers on feeds.taker_id = late_takers.taker_id and feeds.is_line = late_takers.is_line
    left join lot_readiness on feeds.lot_id = lot_readiness.lot_id
)

select
    lot_id as taker_id,
    false as is_line,
    late,
    due_at
from arrivals
where place = 1 and level = $level
qualify row_number() over (partition by lot_id order by late desc, due_at asc) = 1

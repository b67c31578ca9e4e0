-- The levels through which lateness must be followed down to the purchases and receipts.
-- One row per level, from the top, and none unless something is late and something is bought or on its way.
with made_or_bought as (
    select level from lots
    union
    select 0 as level
)

select level
from made_or_bought
where
    exists (
        select 1 from deliveries
        where deliveries.finish_at > deliveries.due_at
    )
    and (
        exists (
            select 1 from lots
            where lots.source = 'purchase'
        )
        or exists (
            select 1 from supplies
            where supplies.available_at is not null
        )
    )
order by level

-- The working time of the jobs on the elements that change over in this plan. A load counts once.
-- One row.
with entries as (
    select max(duration) as duration
    from schedule
    where
        element_id in (
            select changing.element_id from schedule as changing
            where changing.setup_start_at is not null
        )
    group by element_id, unit, start_at
)

select coalesce(sum(duration), 0) as duration
from entries

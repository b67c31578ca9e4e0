-- The load of the busiest elements. A period is a day, or whole weeks where there are too many days to draw.
-- One row per element and day.
with days as (
    select
        held_ranks.rank,
        element_load.day - day_name(0) as day,
        element_load.busy,
        element_load.available
    from element_load
    inner join held_ranks on element_load.element_id = held_ranks.element_id
),

extent as (
    select
        min(day) as first_day,
        case
            when max(day) - min(day) < $periods then 1
            else 7 * ((max(day) - min(day)) // (7 * $periods) + 1)
        end as days
    from days
)

select
    days.*,
    (days.day - extent.first_day) // extent.days as period
from days
cross join extent

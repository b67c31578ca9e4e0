-- The stretch of time of the whole plan, for every element: any of them may be a job's resource.
-- One row per element.
with plan as (
    select
        min(least(ticks(setup_start_at), ticks(start_at), ticks(finish_at))) as first_at,
        max(greatest(ticks(start_at), ticks(finish_at))) as last_at
    from schedule
    where ticks(start_at) is not null and ticks(finish_at) is not null
)

select
    checked_elements.element_key,
    plan.first_at,
    plan.last_at
from checked_elements
cross join plan
where plan.first_at is not null

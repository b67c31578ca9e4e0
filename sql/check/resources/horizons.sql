-- The stretch of time of the whole plan, for every element: any of them may be a job's resource.
-- One row per element, and per size of a crew that a job takes.
with plan as (
    select
        min(least(ticks(setup_start_at), ticks(start_at), ticks(finish_at))) as first_at,
        max(greatest(ticks(start_at), ticks(finish_at))) as last_at
    from schedule
    where ticks(start_at) is not null and ticks(finish_at) is not null
),

owners as (
    select element_key from checked_elements
    union distinct
    select size_key as element_key from checked_crew_use
    where size_key is not null
)

select
    owners.element_key,
    plan.first_at,
    plan.last_at
from owners
cross join plan
where plan.first_at is not null

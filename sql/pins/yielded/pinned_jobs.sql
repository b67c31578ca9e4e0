-- The pins, after those in yielding_pins have given way for this $problem. A pin that fixes a start gives that up
-- first: the job then starts no sooner than that, on the element that the pin asks for. Any other pin gives up all.
-- One row per row of pins.
with marked as (
    select
        pinned_jobs.pin_number,
        pinned_jobs.pinned_as,
        pinned_jobs.job_id,
        pinned_jobs.element_id,
        pinned_jobs.start_at,
        pinned_jobs.is_fixed,
        pinned_jobs.problem,
        pins.element_id is not null or pins.start_at is null as asks_for_element,
        yielding_pins.pin_number is not null as yields
    from pinned_jobs
    inner join pins on pinned_jobs.pin_number = pins.rowid + 1
    left join yielding_pins on pinned_jobs.pin_number = yielding_pins.pin_number
)

select
    pin_number,
    pinned_as,
    job_id,
    case when not yields or (is_fixed and asks_for_element) then element_id end as element_id,
    case when not yields or is_fixed then start_at end as start_at,
    is_fixed and not yields as is_fixed,
    case when yields then $problem else problem end as problem
from marked
order by pin_number

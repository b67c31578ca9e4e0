-- The pins, after those in yielding_pins have given way for this $problem. A pin gives up its start first: the job then
-- starts no sooner than that, on the element that the pin names. A pin that holds no start gives up its element.
-- One row per row of pins.
with marked as (
    select
        pinned_jobs.pin_number,
        pinned_jobs.pinned_as,
        pinned_jobs.job_id,
        pinned_jobs.element_id,
        pinned_jobs.start_at,
        pinned_jobs.problem,
        pins.element_id as named_element_id,
        yielding_pins.pin_number is not null as yields,
        pinned_jobs.problem is null and pinned_jobs.start_at is not null as holds_start
    from pinned_jobs
    inner join pins on pinned_jobs.pin_number = pins.rowid + 1
    left join yielding_pins on pinned_jobs.pin_number = yielding_pins.pin_number
)

select
    pin_number,
    pinned_as,
    job_id,
    case when not yields then element_id when holds_start then named_element_id end as element_id,
    case when not yields or holds_start then start_at end as start_at,
    case when yields then $problem else problem end as problem
from marked
order by pin_number

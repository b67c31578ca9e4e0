-- The pins, those that are not kept first. One row per pin.
select
    coalesce(pinned_jobs.job_id, pinned_jobs.pinned_as) as id,
    job_numbers.job,
    pins.element_id as element,
    ticks(coalesce(pins.start_at, pinned_jobs.start_at)) / 1000000 as start,
    pinned_jobs.problem,
    count(*) over () as total
from pinned_jobs
left join pins on pinned_jobs.pin_number = pins.rowid + 1
left join job_numbers on pinned_jobs.job_id = job_numbers.job_id
order by pinned_jobs.problem is null, pinned_jobs.pin_number
limit $listed

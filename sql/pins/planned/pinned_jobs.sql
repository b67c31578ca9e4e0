-- The pins against the table placed. A job that was pinned to closed time has been fixed at the next open time.
-- A pin that has given way is kept after all if its job starts at the pinned time, on the pinned element.
-- One row per row of pins.
select
    pinned_jobs.pin_number,
    pinned_jobs.pinned_as,
    pinned_jobs.job_id,
    pinned_jobs.element_id,
    pinned_jobs.start_at,
    pinned_jobs.is_fixed,
    case
        when ticks(pinned_jobs.start_at) = placed.start_at then null
        when pinned_jobs.is_fixed then 'closed'
        else pinned_jobs.problem
    end as problem
from pinned_jobs
left join keyed_jobs on pinned_jobs.job_id = keyed_jobs.job_id
left join placed on keyed_jobs.rowid = placed.job_key
order by pinned_jobs.pin_number

-- The pins that are not kept, with what each asks for and what is planned. One row per such pin.
select
    pinned_jobs.pin_number,
    pinned_jobs.pinned_as,
    pinned_jobs.job_id,
    pinned_jobs.problem,
    pins.element_id,
    coalesce(pins.start_at, pinned_jobs.start_at) as start_at,
    jobs.release,
    keyed_elements.element_id as planned_element_id,
    moment(placed.start_at) as planned_start_at
from pinned_jobs
inner join pins on pinned_jobs.pin_number = pins.rowid + 1
left join jobs on pinned_jobs.job_id = jobs.job_id
left join keyed_jobs on pinned_jobs.job_id = keyed_jobs.job_id
left join placed on keyed_jobs.rowid = placed.job_key
left join keyed_elements on placed.element_key = keyed_elements.element_key
where pinned_jobs.problem is not null
order by pinned_jobs.pin_number

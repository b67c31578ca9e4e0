-- The pins that are not kept, with what each asks for and what is planned.
-- `previous` is sql/pins/planned/pinned_jobs.sql.
-- One row per such pin.
select
    previous.pin_number,
    previous.pinned_as,
    previous.job_id,
    previous.problem,
    pins.element_id,
    coalesce(pins.start_at, previous.start_at) as start_at,
    jobs.release,
    keyed_elements.element_id as planned_element_id,
    moment(placed.start_at) as planned_start_at
from previous
inner join pins on previous.pin_number = pins.rowid + 1
left join jobs on previous.job_id = jobs.job_id
left join keyed_jobs on previous.job_id = keyed_jobs.job_id
left join placed on keyed_jobs.rowid = placed.job_key
left join keyed_elements on placed.element_key = keyed_elements.element_key
where previous.problem is not null
order by previous.pin_number

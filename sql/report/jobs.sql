-- One row per job on the page, in the order of their numbers. `waits` is how long its parts are there before it starts.
-- `previous` is sql/views/dispatch_list/neighbours.sql.
select
    held_jobs.job_id as id,
    held_elements.element,
    held_jobs.unit,
    held_jobs.start_at / 1000000 as start,
    (held_jobs.finish_at - held_jobs.start_at) / 1000000 as length,
    (held_jobs.start_at - held_jobs.setup_at) / 1000000 as setup,
    round(cast(held_jobs.duration as double) * $unit / 1000000, cast($digits as integer)) as work,  -- noqa: RF02
    cast(held_jobs.frozen as tinyint) as frozen,
    cast(pinned_jobs.job_id is not null as tinyint) as pinned,
    (held_jobs.start_at - ticks(previous.ready_at)) / 1000000 as waits,
    next_elements.element as next
from held_jobs
inner join previous on held_jobs.job_id = previous.job_id
left join held_elements as next_elements on previous.next_element_id = next_elements.element_id
left join pinned_jobs on held_jobs.job_id = pinned_jobs.job_id and pinned_jobs.problem is null
inner join job_numbers on held_jobs.job_id = job_numbers.job_id
inner join held_elements on held_jobs.element_id = held_elements.element_id
order by job_numbers.job

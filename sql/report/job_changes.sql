-- How each job on the page differs from the previous plan, in the order of their numbers. One row per job.
select
    job_changes.change,
    round(cast(job_changes.moved_by as double) * $unit / 1000000, cast($digits as integer)) as moved_by  -- noqa: RF02
from job_numbers
left join job_changes on job_numbers.job_id = job_changes.job_id
order by job_numbers.job

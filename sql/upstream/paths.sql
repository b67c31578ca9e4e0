-- The longest path of work up to the end of each job. One row per job of this stage that is in no cell.
select
    staged_jobs.job_key,
    staged_jobs.duration + coalesce(max(upstream.work), 0) as work
from staged_jobs
left join upstream on staged_jobs.job_key = upstream.job_key and upstream.stage = $stage
where staged_jobs.stage = $stage and staged_jobs.cell is null
group by staged_jobs.job_key, staged_jobs.duration

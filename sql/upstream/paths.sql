-- The longest path of work up to the end of each job. One row per job in no cell, of a band of one stage.
select
    staged_jobs.job_key,
    staged_jobs.duration + coalesce(max(upstream.work), 0) as work
from staged_jobs
left join upstream on staged_jobs.job_key = upstream.job_key and upstream.stage = $first_stage
where staged_jobs.stage = $first_stage and staged_jobs.cell = -1
group by staged_jobs.job_key, staged_jobs.duration

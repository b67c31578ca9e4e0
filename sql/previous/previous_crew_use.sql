-- The size of each crew that the previous plan gave a job, under today's ids. One row per job and crew.
select
    coalesce(renamed_jobs.new_id, old_crew_use.job_id) as job_id,
    old_crew_use.element_id,
    old_crew_use.crew_size
from old_crew_use
left join renamed_jobs on old_crew_use.job_id = renamed_jobs.old_id

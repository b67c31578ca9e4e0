-- The size of each crew that the previous plan gave today's jobs. One row per job and crew.
select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node,
    keyed_elements.element_key,
    previous_crew_use.crew_size as size
from previous_crew_use
inner join keyed_jobs on previous_crew_use.job_id = keyed_jobs.job_id
inner join keyed_elements on previous_crew_use.element_id = keyed_elements.element_id

-- One row per job and crew that it runs on or holds.
select
    keyed_jobs.job_id,
    keyed_elements.element_id,
    sizes_taken.size as crew_size
from sizes_taken
inner join keyed_jobs on sizes_taken.job_key = keyed_jobs.rowid
inner join keyed_elements on sizes_taken.element_key = keyed_elements.element_key
order by sizes_taken.element_key, sizes_taken.job_key

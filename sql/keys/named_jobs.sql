-- Who the jobs of a refusal are, and where the user finds them. One row per row of wanted_jobs.
select
    wanted_jobs.place,
    keyed_jobs.job_id,
    jobs.element_id,
    jobs.rowid as row_id
from wanted_jobs
inner join keyed_jobs on wanted_jobs.job_key = keyed_jobs.rowid
inner join jobs on keyed_jobs.job_id = jobs.job_id
order by wanted_jobs.place, row_id

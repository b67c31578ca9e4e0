-- When the rehearsal starts each job. One row per job.
select
    keyed_jobs.job_id,
    job_lots.lot_id,
    placed.start_at
from placed
inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
left join job_lots on keyed_jobs.job_id = job_lots.job_id

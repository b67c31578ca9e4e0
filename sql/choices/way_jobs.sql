-- One row per job of a way in lot_ways. A way is named by its row there.
select
    lot_ways.rowid as way,
    keyed_jobs.rowid as job_key
from lot_ways
inner join job_lots on lot_ways.lot_id = job_lots.lot_id
inner join keyed_jobs on job_lots.job_id = keyed_jobs.job_id

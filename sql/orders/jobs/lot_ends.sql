-- A lot that ends in several branches or loads is complete at a further job, LOT/done, which takes no time.
-- The lag of the lot's last step follows that job.
-- One row per job at which such a lot ends.
with last_jobs as (
    select
        lot_jobs.rowid as row_id,
        lot_jobs.lot_key
    from lot_jobs
    anti join step_links on lot_jobs.rowid - (lot_jobs.number - 1) = step_links.from_row
    qualify count(*) over (partition by lot_jobs.lot_key) > 1
)

select
    named_lots.lot_key,
    lot_jobs.job_id,
    named_lots.lot_id || '/done' as done_id,
    if(lot_jobs.step_key = named_lots.last_step_key, 0, lot_jobs.lag) as lag,
    if(lot_jobs.step_key = named_lots.last_step_key, null, lot_jobs.max_lag) as max_lag
from last_jobs
inner join lot_jobs on last_jobs.row_id = lot_jobs.rowid
inner join named_lots on last_jobs.lot_key = named_lots.lot_key
order by last_jobs.row_id

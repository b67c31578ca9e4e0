-- A lot that ends in several branches or loads is complete at a further job, LOT/done, which takes no time.
-- The lag of the lot's last step follows that job.
-- One row per job at which such a lot ends.
select
    named_lots.lot_key,
    lot_loads.job_id,
    named_lots.lot_id || '/done' as done_id,
    if(lot_steps.step_key = named_lots.last_step_key, 0, lot_steps.lag) as lag
from lot_steps
anti join lot_links on lot_steps.row_id = lot_links.from_row
inner join lot_loads on lot_steps.row_id = lot_loads.row_id
inner join named_lots on lot_steps.position = named_lots.rowid
qualify count(*) over (partition by lot_steps.position) > 1
order by lot_loads.row_id, lot_loads.number

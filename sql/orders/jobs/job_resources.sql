-- What the jobs hold: the resources of their steps.
-- One row per job and row of step_resources.
select
    lot_jobs.job_id,
    step_resources.element_id,
    step_resources.units,
    step_resources.during,
    step_resources.role,
    step_resources.preference
from step_resources
inner join item_rules on step_resources.item_id = item_rules.item_id
inner join item_steps on item_rules.item_key = item_steps.item_key and step_resources.step = item_steps.step
inner join lot_jobs on item_steps.step_key = lot_jobs.step_key
order by lot_jobs.rowid, step_resources.rowid

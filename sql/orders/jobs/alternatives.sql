-- The other elements that can do each job that has not started.
-- One row per job and further element.
with others as (
    select
        item_steps.step_key,
        shared_steps.element_id,
        shared_steps.setup_time,
        shared_steps.run_time
    from shared_steps
    inner join item_rules on shared_steps.item_id = item_rules.item_id
    inner join item_steps on item_rules.item_key = item_steps.item_key and shared_steps.step = item_steps.step
    where shared_steps.element_id <> item_steps.element_id
)

select
    lot_jobs.job_id,
    others.element_id,
    others.setup_time + others.run_time * lot_jobs.pieces as duration,
    cast(null as double) as setup_time
from lot_jobs
inner join others on lot_jobs.step_key = others.step_key
where not lot_jobs.has_started
order by lot_jobs.rowid, others.element_id

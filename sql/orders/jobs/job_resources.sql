-- What the jobs hold: the resources of their steps. A stay begins with the step's first load. It lasts for each load of
-- the until_step, or with until_used for the lot's last job and each job that takes the lot.
-- A stay that has no later job left is an ordinary hold, which a job's own machine does not need.
-- One row per job and row of step_resources, and per later job of a stay.
with holds as (
    select
        step_holds.*,
        lot_jobs.rowid as position,
        lot_jobs.job_id,
        lot_jobs.lot_key
    from step_holds
    inner join item_rules on step_holds.item_id = item_rules.item_id
    inner join item_steps on item_rules.item_key = item_steps.item_key and step_holds.step = item_steps.step
    inner join lot_jobs on item_steps.step_key = lot_jobs.step_key
    left join job_options on lot_jobs.rowid = job_options.row_id and step_holds.element_id = job_options.element_id
    where
        (lot_jobs.number = 1 or not step_holds.is_stay)
        and (
            not step_holds.is_own
            or job_options.row_id is not null
            or (
                step_holds.element_id = lot_jobs.element_id
                and lot_jobs.rowid not in (select own.row_id from job_options as own)
            )
        )
),

stays as (
    select * from holds
    where is_stay
),

ends as (
    select
        stays.position,
        stays.row_id,
        lot_jobs.job_id as until_job
    from stays
    inner join lot_jobs on stays.lot_key = lot_jobs.lot_key and stays.until_step = lot_jobs.step
    union
    select
        stays.position,
        stays.row_id,
        named_lots.lot_id || named_lots.last_suffix as until_job
    from stays
    inner join named_lots on stays.lot_key = named_lots.lot_key
    where stays.until_used
    union
    select
        stays.position,
        stays.row_id,
        awaited_takes.job_id as until_job
    from stays
    inner join named_lots on stays.lot_key = named_lots.lot_key
    inner join awaited_takes on named_lots.lot_id || named_lots.last_suffix = awaited_takes.from_job
    where stays.until_used
)

select
    holds.job_id,
    holds.element_id,
    holds.units,
    holds.during,
    holds.role,
    holds.preference,
    ends.until_job
from holds
left join ends on holds.position = ends.position and holds.row_id = ends.row_id and holds.job_id <> ends.until_job
where ends.until_job is not null or not holds.is_own
order by holds.position, holds.row_id, ends.until_job

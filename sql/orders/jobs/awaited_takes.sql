-- The jobs that wait for each take. The job that takes a component waits for it, and so does every further load of
-- that step. A component for which bom names no step is also needed by each other branch that the lot begins with.
-- One row per take from a lot or a receipt, and job that waits for it.
with awaited as (
    select
        taker_key,
        step_key,
        item_id,
        job_id,
        from_job,
        lag,
        max_lag,
        available_at
    from named_takes
    where from_job is not null or available_at is not null
),

further_loads as (
    select
        lot_key,
        step_key,
        job_id
    from lot_jobs
    where number > 1
),

other_branches as (
    select
        lot_jobs.lot_key,
        item_steps.step_key as first_step_key,
        lot_jobs.job_id,
        named_lots.item_id
    from lot_jobs
    inner join named_lots on lot_jobs.lot_key = named_lots.lot_key
    inner join item_steps on named_lots.item_key = item_steps.item_key and item_steps.is_first
    where len(lot_jobs.follows) = 0 and lot_jobs.step_key <> item_steps.step_key and not lot_jobs.has_started
)

select
    job_id,
    from_job,
    lag,
    max_lag,
    available_at
from awaited
union all
select
    further_loads.job_id,
    awaited.from_job,
    awaited.lag,
    awaited.max_lag,
    awaited.available_at
from further_loads
inner join awaited on further_loads.lot_key = awaited.taker_key and further_loads.step_key = awaited.step_key
union all
select
    branches.job_id,
    awaited.from_job,
    awaited.lag,
    null as max_lag,
    awaited.available_at
from other_branches as branches
inner join awaited on branches.lot_key = awaited.taker_key and branches.first_step_key = awaited.step_key
anti join bom on branches.item_id = bom.parent_id and awaited.item_id = bom.component_id and bom.step is not null

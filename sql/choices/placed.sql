-- The jobs of all options in the form of the table placed. The start of a job is only its turn: the start that the
-- rehearsal gave the same step or else the same lot, and $never for a job that the rehearsal did not have.
-- One row per job.
with lots_started as (
    select
        lot_id,
        min(start_at) as start_at
    from rehearsed_starts
    group by lot_id
)

select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node // 2 as element_key,
    1 as unit,
    coalesce(same_step.start_at, lots_started.start_at, $never) as start_at,
    $never as finish_at,
    $never as setup_at,
    -1 as choice
from keyed_jobs
left join job_lots on keyed_jobs.job_id = job_lots.job_id
left join lot_ways on job_lots.lot_id = lot_ways.lot_id
left join rehearsed_starts as same_step
    on
        coalesce(lot_ways.real_lot_id || substr(keyed_jobs.job_id, length(lot_ways.lot_id) + 1), keyed_jobs.job_id)
        = same_step.job_id
left join lots_started on coalesce(lot_ways.real_lot_id, job_lots.lot_id) = lots_started.lot_id

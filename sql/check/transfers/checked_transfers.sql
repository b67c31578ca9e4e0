-- The links over which a lot moves on in parts. It moves as one batch if either job has no run time or is in an oven.
-- One row per such link whose jobs are planned.
with planned as (
    select
        schedule.job_id,
        checked_work.hours_key,
        ticks(schedule.start_at) as start_at,
        ticks(schedule.finish_at) as finish_at,
        (checked_times.duration_ticks - checked_times.setup_ticks) * (1 - checked_times.in_oven) as run_ticks
    from schedule
    inner join checked_times on schedule.rowid = checked_times.row_id
    left join checked_work on schedule.rowid = checked_work.row_id
)

select
    network.rowid as link_id,
    network.from_job,
    network.to_job,
    earlier.hours_key as from_hours_key,
    earlier.start_at as from_start_at,
    earlier.finish_at as from_finish_at,
    later.hours_key as to_hours_key,
    later.start_at as to_start_at,
    later.finish_at as to_finish_at,
    earlier.run_ticks as from_run_ticks,
    later.run_ticks as to_run_ticks,
    cast(network.transfer_share as double) as share,
    span_ticks(coalesce(network.lag, 0)) as lag_ticks,
    case
        when least(earlier.run_ticks, later.run_ticks) = 0 then 1
        else cast(ceil(1 / cast(network.transfer_share as double) - 1e-9) as bigint)
    end as batches
from network
inner join planned as earlier on network.from_job = earlier.job_id
inner join planned as later on network.to_job = later.job_id
where network.transfer_share < 1 and later.start_at >= earlier.start_at

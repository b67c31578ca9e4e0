-- Why a job does not start later. It reads the queries in the folder reasons/.
-- One row per job.
-- The earliest date that a job aims for, to keep a safety time.
with aims as (
    select distinct on (job_id)
        job_id,
        product_id as aimed_for,
        ticks(due) - coalesce(span_ticks(safety_time), $safety_time) as aim
    from products
    where aim < ticks(due)
    order by job_id, aim, due, product_id
),

-- The earlier job that a job must follow within a max_lag: the one with least to spare.
tethers as (
    select distinct on (network.to_job)
        network.to_job as job_id,
        network.from_job
    from network
    inner join schedule on network.from_job = schedule.job_id
    where network.max_lag is not null
    order by network.to_job, ticks(schedule.finish_at) + span_ticks(least(network.max_lag, $longest)), network.from_job
),

limited as (
    select
        placed.*,
        needs.successor,
        needs.product_id,
        needs.is_inside,
        next_jobs.run_goes_on,
        next_jobs.resumer,
        handovers.taker,
        aims.aimed_for,
        coalesce(handovers.resource_id, placed.element_id) as resource_id,
        case when next_jobs.next_at < ticks(placed.due_at) then next_jobs.next_id end as next_job,
        ticks(placed.due_at) <= placed.free_at as is_tight,
        case
            when placed.is_frozen then 'frozen'
            when is_tight then coalesce(needs.need, 'late')
            when aims.aim <= placed.free_at then 'safety time'
            when next_jobs.next_at <= placed.free_at
                then case when next_jobs.changes_over then 'changeover' else 'next job' end
            when next_jobs.resumer is not null then 'min_idle'
            when handovers.taker is not null then 'resource'
            when handovers.job_id is not null or placed.fills_shift then 'shift end'
            else 'slack'
        end as own_reason
    from placed
    inner join needs on placed.job_id = needs.job_id
    left join next_jobs on placed.entry_id = next_jobs.entry_id
    left join handovers on placed.job_id = handovers.job_id
    left join aims on placed.job_id = aims.job_id
),

-- A load stays for the first of its jobs that has a reason of its own.
held_loads as (
    select
        entry_id,
        min(job_id) as holder
    from limited
    where load is not null and own_reason <> 'slack'
    group by entry_id
),

-- An anchor is held by something outside its run. The jobs after a run's last anchor have to follow it.
judged as (
    select
        *,
        case
            when own_reason in ('frozen', 'safety time', 'resource', 'shift end') then start_at
            when is_tight and is_inside is not true then start_at
            when own_reason <> 'slack' and run_goes_on is not true then start_at
        end as anchor_at,
        keeps_runs and start_at > max(anchor_at) over in_run as follows,
        min(case when anchor_at is not null then (-ticks(anchor_at), job_id) end) over in_run as last_anchor
    from limited
    window in_run as (partition by element_id, run)
)

select
    judged.job_id,
    case
        when judged.follows then 'run'
        when judged.own_reason <> 'slack' then judged.own_reason
        when held_loads.holder is not null then 'load'
        when $has_target then 'margin'  -- noqa: RF02
        when job_changes.change = 'kept' then 'kept'
        when tethers.job_id is not null then 'max_lag'
        else 'slack'
    end as reason,
    case
        when reason = 'run' then judged.last_anchor[2]
        when reason = 'load' then held_loads.holder
        when reason = 'max_lag' then tethers.from_job
        when reason = 'resource' then judged.taker
        when reason = 'min_idle' then judged.resumer
        when reason in ('next job', 'changeover', 'shift end', 'slack', 'kept', 'margin')
            then coalesce(judged.next_job, judged.successor)
        when reason not in ('frozen', 'safety time') then judged.successor
    end as other_job,
    case
        when reason = 'safety time' then judged.aimed_for
        when reason <> 'frozen' and other_job is null then judged.product_id
    end as product_id,
    case when reason in ('resource', 'shift end') then judged.resource_id end as resource_id
from judged
left join held_loads on judged.entry_id = held_loads.entry_id
left join tethers on judged.job_id = tethers.job_id
left join job_changes on judged.job_id = job_changes.job_id

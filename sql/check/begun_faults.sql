-- A running job goes on at now, and a finished one is over by then, unless the reports rule that out: a job before it
-- is not finished, or frozen and running jobs take every unit of its machine, or compete with it for a resource.
-- One row per job that has begun and is put off for no such reason.
with timed as (
    select
        jobs.job_id,
        jobs.remaining,
        jobs.fixed_start,
        schedule.start_at,
        checked_elements.machine_key,
        checked_elements.units,
        checked_elements.is_limited,
        ticks(schedule.start_at) - $now as starts_in,
        ticks(schedule.finish_at) - $now as finishes_in
    from jobs
    inner join schedule on jobs.job_id = schedule.job_id
    inner join checked_elements on schedule.element_id = checked_elements.element_id
),

links as (
    select
        network.to_job,
        earlier.finishes_in + span_ticks(coalesce(network.lag, 0)) as ready_in,
        coalesce(earlier.remaining, 1) > 0 as is_unfinished,
        later.remaining = 0 as leads_to_finished
    from network
    inner join timed as earlier on network.from_job = earlier.job_id
    inner join timed as later on network.to_job = later.job_id
    where later.remaining is not null
),

skips as (
    select count(*) as steps
    from links
    where is_unfinished and leads_to_finished
),

-- A finished job passes the wait on only where one is itself out of order.
waiting as (
    select distinct links.to_job as job_id
    from links
    cross join skips
    where links.ready_in >= 0 and (links.is_unfinished or skips.steps > 0)
),

taken as (
    select
        machine_key,
        count(*) as units
    from timed
    where is_limited and starts_in <= 0 and finishes_in > 0 and (remaining > 0 or fixed_start is not null)
    group by machine_key
),

claims as (
    select
        job_id,
        machine_key,
        0 as as_resource
    from timed
    where remaining > 0 or fixed_start is not null
    union all
    select
        job_resources.job_id,
        checked_elements.machine_key,
        1 as as_resource
    from job_resources
    inner join checked_elements on job_resources.element_id = checked_elements.element_id
    where checked_elements.is_limited
),

contested as (
    select
        claims.machine_key,
        max(claims.as_resource) as as_resource
    from claims
    inner join timed on claims.job_id = timed.job_id
    where timed.starts_in <= 0 and timed.finishes_in > 0 and (timed.remaining > 0 or timed.fixed_start is not null)
    group by claims.machine_key
),

competing as (
    select distinct claims.job_id
    from claims
    inner join contested on claims.machine_key = contested.machine_key
    where claims.as_resource + contested.as_resource > 0
)

select
    timed.job_id,
    timed.start_at,
    case when timed.remaining > 0 then 'interrupted' else 'finished_later' end as fault,
    count(*) over (partition by true) as faults
from timed
left join waiting on timed.job_id = waiting.job_id
left join competing on timed.job_id = competing.job_id
left join taken on timed.machine_key = taken.machine_key
where
    timed.remaining is not null
    and timed.starts_in > 0
    and waiting.job_id is null
    and timed.job_id not in (select displaced_jobs.job_id from displaced_jobs)
    and (timed.remaining = 0 or (coalesce(taken.units, 0) < timed.units and competing.job_id is null))
order by timed.job_id

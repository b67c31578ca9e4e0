-- The jobs that have begun or are frozen. A remaining is -1 if the job has not begun, and sizes are in millionths.
-- Frozen jobs have the first turns, and then those that started first.
-- One row per such job and resource that it may hold; with none, one row whose resource_key is -1.
with dues as (
    select
        job_id,
        min(ticks(due)) as due
    from products
    group by job_id
),

-- A job that is under way needs no units of what it holds for its setup.
demands as (
    select
        job_resources.job_id,
        keyed_elements.equipment_key,
        coalesce(job_resources.units, 1) as units,
        case when keyed_elements.is_unlimited then $never else keyed_elements.units end as capacity,
        case when job_resources.during = 'setup' then 0 else 1 end as is_held,
        dense_rank() over (
            partition by job_resources.job_id
            order by job_resources.role, case when job_resources.role is null then job_resources.rowid end
        ) as role_key
    from job_resources
    inner join keyed_elements on job_resources.element_id = keyed_elements.element_id
)

select
    0 as group_key,
    jobs.rowid as row_id,
    case when jobs.remaining is null then -1 else span_ticks(least(jobs.remaining, $longest)) end as remaining,
    span_ticks(least(coalesce(jobs.duration, 0), $longest)) as duration,
    coalesce(ticks(jobs.fixed_start), $never) as fixed_at,
    coalesce(dues.due, $never) as due,
    keyed_elements.equipment_key,
    case when keyed_elements.is_unlimited then $never else keyed_elements.units end as units,
    dense_rank() over (order by jobs.remaining is not null, jobs.fixed_start nulls last, jobs.rowid) as turn,
    dense_rank() over (
        order by keyed_elements.element_key, jobs.family, case when jobs.remaining is null then jobs.fixed_start end
    ) as load_kind,
    cast(ceil(least(coalesce(jobs.size, 1), 1000000000) * 1000000) as bigint) as size,
    cast(floor(least(coalesce(elements.batch_capacity, 0), 1000000000) * 1000000) as bigint) as batch_capacity,
    coalesce(demands.role_key, 0) as role_key,
    coalesce(demands.equipment_key, -1) as resource_key,
    coalesce(demands.units * demands.is_held, 0) as resource_units,
    coalesce(demands.capacity, 0) as resource_capacity
from jobs
inner join elements on jobs.element_id = elements.element_id
left join demands on jobs.job_id = demands.job_id
inner join keyed_elements on jobs.element_id = keyed_elements.element_id
left join dues on jobs.job_id = dues.job_id
where
    (jobs.remaining is not null or jobs.fixed_start is not null)
    and jobs.job_id not in (select displaced_jobs.job_id from displaced_jobs)

-- The jobs that have begun or are frozen. One row per such job. Its remaining is -1 if it has not begun.
with dues as (
    select
        job_id,
        min(ticks(due)) as due
    from products
    group by job_id
)

select
    0 as group_key,
    jobs.rowid as row_id,
    case when jobs.remaining is null then -1 else span_ticks(least(jobs.remaining, $longest)) end as remaining,
    span_ticks(least(coalesce(jobs.duration, 0), $longest)) as duration,
    coalesce(ticks(jobs.fixed_start), $never) as fixed_at,
    coalesce(dues.due, $never) as due,
    keyed_elements.equipment_key,
    case when keyed_elements.is_unlimited then $never else keyed_elements.units end as units
from jobs
inner join keyed_elements on jobs.element_id = keyed_elements.element_id
left join dues on jobs.job_id = dues.job_id
where jobs.remaining is not null or jobs.fixed_start is not null

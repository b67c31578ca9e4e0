-- The overtime that the jobs with these $keys work in: that of their element, and of what they hold.
-- One row per job and span of overtime.
with holds as (
    select
        job_id,
        element_id,
        coalesce(setup_start_at, start_at) as start_at,
        finish_at
    from schedule
    union all
    select
        job_id,
        element_id,
        start_at,
        finish_at
    from resource_use
)

select
    cast(hash(holds.job_id) >> 1 as bigint) as job_key,
    ticks(overtime.from_at) as from_at,
    ticks(overtime.to_at) as to_at,
    string_agg(distinct overtime.element_id, ' and ' order by overtime.element_id) as element_ids
from overtime
inner join holds
    on overtime.element_id = holds.element_id and overtime.from_at < holds.finish_at and overtime.to_at > holds.start_at
where job_key in (select cast(unnest(string_split($keys, ',')) as bigint))
group by all
order by all

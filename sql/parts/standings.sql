-- How each part's plan stands. One row per part.
with of_jobs as (
    select
        node_parts.part,
        count(*) as jobs,
        min(placed.start_at) as first_start
    from placed
    inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
    inner join node_parts on keyed_jobs.node = node_parts.node
    group by node_parts.part
),

late as (
    select distinct node_parts.part
    from keyed_products
    inner join placed on keyed_products.job_key = placed.job_key
    inner join node_parts on keyed_products.node = node_parts.node
    where placed.finish_at > keyed_products.due
)

select
    of_jobs.part,
    of_jobs.jobs,
    of_jobs.first_start,
    case when late.part is null then 0 else 1 end as is_late
from of_jobs
left join late on of_jobs.part = late.part
order by of_jobs.part

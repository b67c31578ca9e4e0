-- How each part's plan stands. One row per part. A job that only ships from stock is no first start.
with linked as (
    select distinct from_key
    from keyed_links
),

of_jobs as (
    select
        node_parts.part,
        count(*) as jobs,
        coalesce(min(case when placed.duration > 0 or linked.from_key is not null then placed.start_at end), $never)
            as first_start
    from placed
    inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
    inner join node_parts on keyed_jobs.node = node_parts.node
    left join linked on placed.job_key = linked.from_key
    group by node_parts.part
),

late as (
    select distinct node_parts.part
    from keyed_products
    inner join placed on keyed_products.job_key = placed.job_key
    inner join node_parts on keyed_products.node = node_parts.node
    where placed.finish_at > keyed_products.aim
)

select
    of_jobs.part,
    of_jobs.jobs,
    of_jobs.first_start,
    case when late.part is null then 0 else 1 end as is_late
from of_jobs
left join late on of_jobs.part = late.part
order by of_jobs.part

-- The plan with each job due by its true dates, and not by those less the safety time. One row per job.
with own_dates as (
    select
        job_key,
        min(due) as due
    from keyed_products
    group by job_key
),

onward as (
    select
        keyed_links.from_key as job_key,
        min(later.start_at - keyed_links.lag) as due
    from keyed_links
    inner join own_dates on keyed_links.from_key = own_dates.job_key
    inner join placed as later on keyed_links.to_key = later.job_key
    group by keyed_links.from_key
)

select
    placed.job_key,
    placed.element_key,
    placed.unit,
    placed.run,
    placed.start_at,
    placed.finish_at,
    placed.duration,
    greatest(placed.due, least(own_dates.due, onward.due)) as due,
    placed.setup_at,
    placed.is_optimal,
    placed.excess,
    placed.choice
from placed
left join own_dates on placed.job_key = own_dates.job_key
left join onward on placed.job_key = onward.job_key

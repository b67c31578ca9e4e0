-- Which rules need a closer look. Deliveries do not if each product is on time and has one row that says so.
-- One row.
with of_jobs as (
    select
        count(*) as doubtful,
        count(case when is_missing then 1 end) as missing
    from checked_jobs
),

of_gaps as (
    select
        count(*) as doubtful,
        count(case when is_overlap then 1 end) as overlapping
    from checked_gaps
),

of_products as (
    select
        count(*) as pairs,
        count(
            case
                when
                    schedule.finish_at <= products.due
                    and deliveries.due_at = products.due
                    and deliveries.finish_at = schedule.finish_at
                    and deliveries.lateness = 0
                    and deliveries.earliness
                    = span(least(abs(ticks(deliveries.due_at) - ticks(deliveries.finish_at)), 999999999999999999))
                    then 1
            end
        ) as sound
    from products
    left join deliveries on products.product_id = deliveries.product_id and products.job_id = deliveries.job_id
    left join schedule on products.job_id = schedule.job_id
)

select
    of_jobs.doubtful as jobs,
    of_jobs.missing,
    of_gaps.overlapping,
    of_gaps.doubtful - of_gaps.overlapping as pausing,
    of_products.sound <> of_products.pairs
    or of_products.pairs <> (select count(*) from products)
    or of_products.pairs <> (select count(*) from deliveries) as deliveries
from of_jobs
cross join of_gaps
cross join of_products

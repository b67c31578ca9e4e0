-- Each due date has its one delivery, whose figures agree, and its job is no later than that delivery admits.
-- A job may have been moved within that limit, so the delivery's finish is not held to the schedule's.
-- One row per product and job with a fault.
with reported as (
    select
        product_id,
        job_id,
        count(*) as copies,
        min(due_at) as due_at,
        min(finish_at) as finish_at,
        min(earliness) as earliness,
        min(lateness) as lateness
    from deliveries
    group by product_id, job_id
),

compared as (
    select
        products.due,
        reported.copies,
        reported.due_at,
        reported.earliness,
        reported.lateness,
        schedule.finish_at,
        coalesce(products.product_id, reported.product_id) as product_id,
        coalesce(products.job_id, reported.job_id) as job_id,
        ticks(schedule.finish_at) - ticks(products.due) as late_ticks,
        ticks(reported.finish_at) - ticks(reported.due_at) as reported_ticks
    from products
    full join reported on products.product_id = reported.product_id and products.job_id = reported.job_id
    left join schedule on products.job_id = schedule.job_id
),

measured as (
    select
        product_id,
        job_id,
        due,
        due_at,
        finish_at,
        copies,
        late_ticks,
        coalesce(lateness, 0) as lateness,
        span(least(greatest(late_ticks, 0), 999999999999999999)) as true_lateness,
        span(least(greatest(reported_ticks, -999999999999999999), 999999999999999999)) as reported_span,
        reported_ticks is not null and least(earliness, lateness) = 0 as is_complete,
        lateness - earliness as net_lateness
    from compared
),

judged as (
    select
        product_id,
        job_id,
        due,
        due_at,
        finish_at,
        copies,
        late_ticks,
        lateness,
        case
            when late_ticks > 0 and (lateness <= 0 or not $may_be_late) then 'late'
            when late_ticks > 0 and true_lateness > lateness then 'later_than_reported'
            when due is null then 'unknown_delivery'
            when copies is null then 'missing_delivery'
            when copies > 1 then 'repeated_delivery'
            when due_at is null or due_at <> due then 'other_due'
            when not coalesce(is_complete and net_lateness = reported_span, false) then 'wrong_figures'
            when finish_at is null then 'unplanned_delivery'
        end as fault
    from measured
)

select
    product_id,
    job_id,
    due,
    due_at,
    finish_at,
    copies,
    late_ticks,
    lateness,
    fault,
    count(*) over (partition by true) as faults
from judged
where fault is not null
order by product_id, job_id, due, finish_at

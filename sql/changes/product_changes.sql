-- Each product against the previous plan, by its last finish and the most that a delivery is late.
-- Its line is the delivery that is most late, or with none, the one that was most late before.
-- One row per product of either plan that is not for stock.
with for_stock as (
    select product_id from products
    where for_stock
),

products_now as (
    select
        product_id,
        max(ticks(finish_at)) as finish_at,
        greatest(max(ticks(finish_at) - ticks(due_at)), 0) as lateness
    from deliveries
    group by product_id
),

-- A delivery is the same as before if it has the same job. Where the job is another, the same due date will do.
previous_by_date as (
    select
        product_id,
        due,
        max(finish_at) as finish_at
    from previous_deliveries
    group by product_id, due
),

paired as (
    select
        deliveries.product_id,
        deliveries.job_id,
        deliveries.due_at,
        deliveries.finish_at,
        deliveries.lateness,
        coalesce(same_job.finish_at, previous_by_date.finish_at) as previous_finish_at,
        coalesce(same_job.due, previous_by_date.due) as previous_due
    from deliveries
    left join previous_deliveries as same_job
        on deliveries.product_id = same_job.product_id and deliveries.job_id = same_job.job_id
    left join previous_by_date
        on deliveries.product_id = previous_by_date.product_id and ticks(deliveries.due_at) = previous_by_date.due
),

ranked as (
    select
        product_id,
        job_id,
        due_at,
        finish_at,
        previous_finish_at,
        row_number() over (
            partition by product_id
            order by lateness desc, coalesce(previous_finish_at - previous_due, -$never) desc, due_at asc, job_id asc
        ) as place
    from paired
)

select
    coalesce(products_now.product_id, previous_products.product_id) as product_id,
    case
        when products_now.product_id is null then 'gone'
        when previous_products.product_id is null then 'new'
        when products_now.lateness = previous_products.lateness then 'same'
        when previous_products.lateness = 0 then 'newly late'
        when products_now.lateness = 0 then 'recovered'
        when products_now.lateness > previous_products.lateness then 'more late'
        else 'less late'
    end as change,
    moment(previous_products.finish_at) as previous_finish_at,
    moment(products_now.finish_at) as finish_at,
    span(previous_products.lateness) as previous_lateness,
    span(products_now.lateness) as lateness,
    ranked.job_id as line_job_id,
    ranked.due_at as line_due_at,
    moment(ranked.previous_finish_at) as line_previous_finish_at,
    ranked.finish_at as line_finish_at
from products_now
full join previous_products on products_now.product_id = previous_products.product_id
left join ranked on products_now.product_id = ranked.product_id and ranked.place = 1
where
    coalesce(products_now.product_id, previous_products.product_id)
    not in (select for_stock.product_id from for_stock)

-- The previous schedule in ticks, under today's ids. One row per job of it, even one that is gone.
-- `due` is the date that the job's own rows of products aimed for. The $old_ values are that plan's.
-- `release_at` is its release, or the arrival of a purchase for it that was to be placed by now.
-- `ways` counts its rows in alternatives and job_resources. `extra_weight` sums what its late_weights add to 1.
-- `is_handed_on` marks a job of a lot that may go by another order's name today, as when a new order needs it first.
with aims as (
    select
        job_id,
        min(ticks(due) - coalesce(span_ticks(safety_time * $old_unit / $unit), $old_safety_time)) as due,
        min(priority) as priority,
        sum(coalesce(late_weight, 1) - 1) as extra_weight
    from old_products
    group by job_id
),

arrivals as (
    select
        old_allocations.job_id,
        max(ticks(old_schedule.finish_at)) as arrives_at
    from old_allocations
    inner join old_lots on old_allocations.lot_id = old_lots.lot_id
    inner join old_schedule on old_lots.last_job = old_schedule.job_id
    where old_lots.source = 'purchase' and ticks(old_schedule.start_at) < $now
    group by old_allocations.job_id
),

new_items as (
    select new_lots.item_id from new_lots
    anti join old_lots on new_lots.lot_id = old_lots.lot_id
    where new_lots.wip_id is null
),

handed_on as (
    select old_lots.lot_id from old_lots
    semi join new_items on old_lots.item_id = new_items.item_id
    semi join products on old_lots.order_id = products.product_id
),

choices as (
    select job_id from old_alternatives
    union all
    select job_id from old_job_resources
),

ways as (
    select
        job_id,
        count(*) as ways
    from choices
    group by job_id
)

select
    coalesce(renamed_jobs.new_id, old_schedule.job_id) as job_id,
    old_schedule.element_id,
    cast(old_schedule.unit as bigint) as unit,
    ticks(old_schedule.start_at) as start_at,
    ticks(old_schedule.finish_at) as finish_at,
    aims.due,
    aims.priority,
    aims.extra_weight,
    greatest(ticks(old_jobs.release), arrivals.arrives_at) as release_at,
    coalesce(ways.ways, 0) as ways,
    old_schedule.job_id as previous_job_id,
    regexp_replace(old_schedule.job_id, '/[^/]*(/load[0-9]+)?$', '') in (select handed_on.lot_id from handed_on)
        as is_handed_on
from old_schedule
left join renamed_jobs on old_schedule.job_id = renamed_jobs.old_id
left join aims on old_schedule.job_id = aims.job_id
left join old_jobs on old_schedule.job_id = old_jobs.job_id
left join arrivals on old_schedule.job_id = arrivals.job_id
left join ways on old_schedule.job_id = ways.job_id

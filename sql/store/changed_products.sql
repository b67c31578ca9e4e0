-- The products whose lateness differs from the previous plan's, and new ones that are late. The largest change is
-- first, but a product that is newly late by a day or more comes before all others.
-- One row per such product, with the dates of the delivery that decides. `job_id` is null if it has no other.
with with_several as (
    select product_id
    from deliveries
    group by product_id
    having count(*) > 1
)

select
    product_id,
    case when product_id in (select with_several.product_id from with_several) then line_job_id end as job_id,
    change,
    line_previous_finish_at,
    line_finish_at,
    previous_lateness,
    lateness,
    count(*) over () as products
from product_changes
where lateness <> coalesce(previous_lateness, 0)
order by
    change in ('newly late', 'new') and lateness * $unit_seconds >= 86400 desc,  -- noqa: RF02
    abs(lateness - coalesce(previous_lateness, 0)) desc,
    product_id asc

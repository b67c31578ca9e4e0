-- The products on the page whose lateness differs from the previous plan's, each with the delivery that decides. The
-- largest change is first, but a product that is newly late by a day or more comes before all others.
-- A plan of format 2 does not name that delivery, so its last finish stands for it.
-- One row per such product.
select
    held_products.product,
    product_changes.change,
    case when held_products.deliveries > 1 then coalesce(job_lots.item_id, product_changes.line_job_id) end as line,
    ticks(coalesce(product_changes.line_due_at, moment(held_products.due_at))) / 1000000 as due,
    ticks(case
        when product_changes.line_job_id is null then product_changes.previous_finish_at
        else product_changes.line_previous_finish_at
    end) / 1000000 as previous_finish,
    ticks(coalesce(product_changes.line_finish_at, product_changes.finish_at)) / 1000000 as finish,
    cast(product_changes.previous_lateness as double) * $unit / 1000000 as previous_lateness,  -- noqa: RF02
    cast(product_changes.lateness as double) * $unit / 1000000 as lateness  -- noqa: RF02
from product_changes
inner join held_products on product_changes.product_id = held_products.product_id
left join job_lots on product_changes.line_job_id = job_lots.job_id
where product_changes.lateness <> coalesce(product_changes.previous_lateness, 0)
order by
    product_changes.change in ('newly late', 'new')
    and product_changes.lateness * $unit_seconds >= 86400 desc,  -- noqa: RF02
    abs(product_changes.lateness - coalesce(product_changes.previous_lateness, 0)) desc,
    held_products.product asc

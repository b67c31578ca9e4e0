-- The products whose lateness differs from the previous plan's, and new ones that are late. The worst news is first.
-- One row per such product.
select
    product_id,
    change,
    previous_finish_at,
    finish_at,
    previous_lateness,
    lateness,
    count(*) over () as products
from product_changes
where lateness <> coalesce(previous_lateness, 0)
order by
    list_position(['newly late', 'new', 'recovered', 'more late', 'less late'], change) asc,
    abs(lateness - coalesce(previous_lateness, 0)) desc,
    product_id asc

-- The products that were new in this replan, or in one since $since. $old_now is the now of the previous plan.
-- If no product of that plan is left, the ids have changed, and no product counts as new.
-- One row per such product.
with first_dues as (
    select
        product_id,
        min(ticks(due)) as due
    from products
    where not coalesce(for_stock, false)
    group by product_id
),

compared as (
    select
        first_dues.product_id,
        first_dues.due,
        previous_products.product_id is null as is_new,
        count(previous_products.product_id) over (partition by true) as known_products
    from first_dues
    left join previous_products on first_dues.product_id = previous_products.product_id
)

select
    product_id,
    moment(due) as due_at,
    moment($old_now) as unseen_at,
    moment($now) as seen_at
from compared
where is_new and known_products > 0 and $old_now <= $now
union all
select
    product_id,
    moment(due) as due_at,
    moment(unseen_at) as unseen_at,
    moment(seen_at) as seen_at
from previous_arrivals
where seen_at between $since and $now

-- Each step leads to the next of its lot, and a lot's last step to every job that takes from it.
-- Less than one lot_multiple is ever left over, so a need takes from its order's lot and from one earlier lot at most.
-- One row per link.
with job_needs as (
    select needs.order_key, needs.item_key, needs.step_key, needs.quantity, needs.through
    from needs
    anti join line_ends
        on needs.order_key = line_ends.order_key and needs.step_key = line_ends.ship_key and not line_ends.ships
),

leftovers as (
    select item_key, order_key, covered + quantity as last_left
    from lot_sizes
    where quantity > net
),

takes as (
    select job_needs.order_key as lot_order_key, job_needs.item_key, job_needs.order_key, job_needs.step_key
    from job_needs
    inner join lot_sizes on job_needs.order_key = lot_sizes.order_key and job_needs.item_key = lot_sizes.item_key
    where job_needs.through > lot_sizes.covered
    union all
    select leftovers.order_key as lot_order_key, job_needs.item_key, job_needs.order_key, job_needs.step_key
    from job_needs
    asof join leftovers on job_needs.item_key = leftovers.item_key and job_needs.order_key > leftovers.order_key
    where
        job_needs.through - job_needs.quantity < leftovers.last_left
        and job_needs.item_key in (select leftovers.item_key from leftovers)
),

links as (
    select
        takes.lot_order_key as from_order,
        item_steps.step_key as from_step,
        takes.order_key as to_order,
        takes.step_key as to_step
    from takes
    inner join item_steps on takes.item_key = item_steps.item_key and item_steps.is_last
    union all
    select
        lot_sizes.order_key as from_order,
        item_steps.step_key as from_step,
        lot_sizes.order_key as to_order,
        item_steps.step_key + 1 as to_step
    from lot_sizes
    inner join item_steps on lot_sizes.item_key = item_steps.item_key
    where not item_steps.is_last and not item_steps.ships
)

select
    from_orders.id_part || from_steps.id_part as from_job,
    to_orders.id_part || to_steps.id_part as to_job,
    from_steps.lag
from links
inner join order_dates as from_orders on links.from_order = from_orders.order_key
inner join item_steps as from_steps on links.from_step = from_steps.step_key
inner join order_dates as to_orders on links.to_order = to_orders.order_key
inner join item_steps as to_steps on links.to_step = to_steps.step_key
order by links.from_order, links.from_step, links.to_order, links.to_step

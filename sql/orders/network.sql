-- Each step leads to the next of its lot, and a lot's last step to every job that takes from it.
-- Less than one lot_multiple is ever left over, so a need takes from its order's lot and from one earlier lot at most.
-- One row per link.
with job_needs as (
    select
        needs.order_key,
        needs.item_key,
        needs.step_key,
        needs.quantity,
        needs.through
    from needs
    anti join line_ends
        on needs.order_key = line_ends.order_key and needs.step_key = line_ends.ship_key and not line_ends.ships
),

leftovers as (
    select
        item_key,
        order_key,
        covered + quantity as last_left
    from lot_sizes
    where quantity > net
),

takes as (
    select
        job_needs.order_key as lot_order_key,
        job_needs.item_key,
        job_needs.order_key,
        job_needs.step_key
    from job_needs
    inner join lot_sizes on job_needs.order_key = lot_sizes.order_key and job_needs.item_key = lot_sizes.item_key
    where job_needs.through > lot_sizes.covered
    union all
    select
        leftovers.order_key as lot_order_key,
        job_needs.item_key,
        job_needs.order_key,
        job_needs.step_key
    from job_needs
    asof join leftovers on job_needs.item_key = leftovers.item_key and job_needs.order_key > leftovers.order_key
    where
        job_needs.through - job_needs.quantity < leftovers.last_left
        and job_needs.item_key in (select rounded.item_key from leftovers as rounded)
),

between_lots as (
    select
        from_orders.id_part || from_steps.id_part as from_job,
        to_orders.id_part || to_steps.id_part as to_job,
        from_steps.lag
    from takes
    inner join order_dates as from_orders on takes.lot_order_key = from_orders.order_key
    inner join item_steps as from_steps on takes.item_key = from_steps.item_key and from_steps.is_last
    inner join order_dates as to_orders on takes.order_key = to_orders.order_key
    inner join item_steps as to_steps on takes.step_key = to_steps.step_key
    order by takes.lot_order_key, takes.item_key, takes.order_key, takes.step_key
)

-- With no order of its own, lead() streams along the rows of lot_jobs as they are stored, and saves a sort.
select
    job_id as from_job,
    lead(job_id) over () as to_job,
    lag_to_next as lag,
    cast(null as decimal(18, 12)) as transfer_share
from lot_jobs
qualify lag_to_next is not null
union all
select
    from_job,
    to_job,
    lag,
    null as transfer_share
from between_lots

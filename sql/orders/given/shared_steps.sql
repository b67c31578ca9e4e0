-- The steps that have several rows in routings, which are alternatives.
-- `previous` is sql/orders/given/paced_routings.sql.
-- One row per such row of routings.
with shared as (
    select
        item_id,
        step
    from routings
    group by item_id, step
    having count(*) > 1
)

select
    routings.row_id,
    routings.item_id,
    routings.step,
    routings.element_id,
    coalesce(routings.setup_time, 0) as setup_time,
    routings.run_time,
    routings.lag,
    routings.max_lag,
    routings.family,
    routings.transfer_batch,
    routings.after,
    coalesce(routings.preference, 1) as preference
from previous as routings
inner join shared on routings.item_id = shared.item_id and routings.step = shared.step

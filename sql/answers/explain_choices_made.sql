-- The choices that bear on the order or job $name: those made for it, and those made to save it.
-- One row per such row of choices.
select
    choice,
    item_id,
    lot_id,
    route,
    quantity,
    span_ticks(cast(lateness_saved as double)) as saved,
    saved_order_id
from choices
where
    $name in (order_id, saved_order_id, job_id)  -- noqa: RF02
    or lot_id in (
        select job_lots.lot_id from job_lots
        where job_lots.job_id = $name  -- noqa: RF02
    )
order by due, job_id

-- What to buy, and when. A purchase is overdue if it serves a late order and, moved earlier by that lateness, would
-- have been placed before now.
-- One row per lot that is bought.
with lateness as (
    select
        lot_id,
        max(late) as late
    from late_lots
    group by lot_id
),

bought as (
    select
        lots.item_id,
        lots.quantity,
        schedule.start_at as order_at,
        schedule.finish_at as need_at,
        lots.order_id,
        schedule.job_id,
        coalesce($now - (ticks(schedule.start_at) - lateness.late), 0) as behind  -- noqa: RF02
    from lots
    inner join schedule on lots.last_job = schedule.job_id
    left join lateness on lots.lot_id = lateness.lot_id
    where lots.source = 'purchase'
)

select
    item_id,
    quantity,
    order_at,
    need_at,
    behind > 0 as overdue,
    span(greatest(behind, 0)) as overdue_by,
    order_id,
    job_id
from bought
order by order_at, job_id

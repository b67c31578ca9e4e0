-- Where lateness starts: the lot, or the shipping job, that delivers a late order line.
-- One row per late delivery; sql/lots/feeding_lots.sql adds the lots below.
select
    coalesce(lots.lot_id, deliveries.job_id) as lot_id,
    ticks(deliveries.finish_at) - ticks(deliveries.due_at) as late
from deliveries
left join lots on deliveries.job_id = lots.last_job
where deliveries.finish_at > deliveries.due_at

-- Where lateness starts: the job that delivers a late order line.
-- One row per such job; sql/lots/feeding_lots.sql adds the lots below that hold it back.
select
    deliveries.job_id as taker_id,
    true as is_line,
    max(ticks(deliveries.finish_at) - ticks(deliveries.due_at)) as late,
    min(ticks(deliveries.due_at)) as due_at
from deliveries
inner join order_lines on deliveries.job_id = order_lines.job_id and deliveries.product_id = order_lines.order_id
where deliveries.finish_at > deliveries.due_at
group by deliveries.job_id

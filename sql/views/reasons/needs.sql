-- What sets each due_at: a due date, else a successor, else the date that a late product has slipped to, else the
-- first successor that overlaps the job.
-- One row per job.
select distinct on (placed.job_id)
    placed.job_id,
    ticks(later.start_at) - span_ticks(coalesce(network.lag, 0)) as needed_at,
    case
        when products.due = placed.due_at then 'due date'
        when needed_at = ticks(placed.due_at) then 'successor'
        when products.due < placed.due_at then 'late'
        when network.transfer_share < 1 then 'overlap'
    end as need,
    case when need in ('successor', 'overlap') then later.job_id end as successor,
    case when successor is null then products.product_id end as product_id,
    successor is not null and (later.element_id, later.run) = (placed.element_id, placed.run) as is_inside
from placed
left join network on placed.job_id = network.from_job
left join schedule as later on network.to_job = later.job_id
left join products on placed.job_id = products.job_id
order by
    placed.job_id,
    list_position(['due date', 'successor', 'late', 'overlap'], need),
    case when need = 'overlap' then needed_at end,
    successor,
    products.due,
    product_id

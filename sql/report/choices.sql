-- What the plan does to save lateness, the first to start first. One row per row of choices.
select
    choices.choice,
    choices.order_id,
    choices.item_id as item,
    cast(choices.quantity as double) as quantity,
    choices.route,
    span_ticks(cast(choices.lateness_saved as double)) / 1000000 as saved,
    choices.saved_order_id,
    ticks(schedule.start_at) / 1000000 as start,
    job_numbers.job,
    count(*) over () as total
from choices
inner join schedule on choices.job_id = schedule.job_id
left join job_numbers on choices.job_id = job_numbers.job_id
order by schedule.start_at, choices.job_id
limit $listed

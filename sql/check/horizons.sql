-- The stretch of time in which each element has jobs.
-- One row per element with jobs.
select
    checked_elements.element_key,
    min(least(ticks(schedule.setup_start_at), ticks(schedule.start_at), ticks(schedule.finish_at))) as first_at,
    max(greatest(ticks(schedule.start_at), ticks(schedule.finish_at))) as last_at
from schedule
inner join checked_elements on schedule.element_id = checked_elements.element_id
where ticks(schedule.start_at) is not null and ticks(schedule.finish_at) is not null
group by checked_elements.element_key

-- What each element does, in the order of the starts. It reads the queries in the folder dispatch_list/.
-- One row per job, and per row of resource_use.
with crews as (
    select
        job_id,
        string_agg(
            case when units > 1 then units || ' x ' else '' end
            || element_id || case when during = 'setup' then ' (setup)' else '' end,
            ', '
            order by element_id, during
        ) as resources
    from resource_use
    group by job_id
)

select
    places.element_id,
    row_number() over (partition by places.element_id order by places.start_at, places.unit, places.job_id) as position,
    places.unit,
    places.job_id,
    jobs.family,
    places.setup_start_at,
    places.start_at,
    places.finish_at,
    places.duration,
    schedule.due_at,
    case
        when jobs.remaining is null or $now is null then coalesce(jobs.fixed_start = schedule.start_at, false)
        else ticks(schedule.start_at) <= $now
    end as frozen,
    schedule.load,
    crews.resources,
    job_lots.item_id,
    job_lots.quantity,
    job_lots.order_id,
    neighbours.next_element_id,
    neighbours.ready_at,
    places.is_resource,
    schedule.element_id as machine_id,
    pinned_jobs.job_id is not null as pinned
from places
inner join schedule on places.job_id = schedule.job_id
inner join neighbours on schedule.job_id = neighbours.job_id
left join job_lots on schedule.job_id = job_lots.job_id
left join pinned_jobs on schedule.job_id = pinned_jobs.job_id and pinned_jobs.problem is null
left join jobs on schedule.job_id = jobs.job_id
left join crews on schedule.job_id = crews.job_id
order by places.element_id, position

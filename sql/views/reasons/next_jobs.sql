-- What follows on each unit, and what ends a pause that is as short as the element allows.
-- One row per job or load that takes capacity.
with entries as (
    select
        entry_id,
        lead(job_id) over on_unit as next_id,
        lead(held_at) over on_unit as next_at,
        lead(setup_start_at) over on_unit is not null as changes_over,
        lead(element_id) over on_unit = element_id and lead(run) over on_unit = run as run_goes_on
    from placed
    where run is not null and job_id = entry_id
    window on_unit as (partition by machine, unit order by start_at)
),

pauses as (
    select
        job_id,
        hours_key,
        min_idle,
        free_at,
        lead(job_id) over on_unit as resumer,
        lead(held_at) over on_unit as resumes_at
    from placed
    where min_idle > 0 and run is not null and job_id = entry_id
    window on_unit as (partition by element_id, unit order by start_at)
),

shortest_pauses as (
    select
        pauses.job_id,
        pauses.resumer
    from pauses
    left join open_hours as hours
        on
            pauses.hours_key = hours.hours_key
            and pauses.free_at < ticks(hours.close_at) and pauses.resumes_at > ticks(hours.open_at)
    where pauses.resumes_at > pauses.free_at
    group by pauses.job_id, pauses.resumer, pauses.min_idle
    having
        sum(least(ticks(hours.close_at), pauses.resumes_at) - greatest(ticks(hours.open_at), pauses.free_at))
        = pauses.min_idle
)

select
    entries.entry_id,
    entries.next_id,
    entries.next_at,
    entries.changes_over,
    entries.run_goes_on,
    shortest_pauses.resumer
from entries
left join shortest_pauses on entries.entry_id = shortest_pauses.job_id

-- The jobs that run beside their family, sooner than they are needed, and so save a changeover. `rival` is the last
-- job of the unit that such a job could follow and still be in time. It would need a changeover there.
-- One row per such job whose key is among $keys, which commas separate.
with machines as (
    select
        element_id,
        coalesce('equipment ' || equipment_id, 'element ' || element_id) as machine
    from elements
),

on_units as (
    select
        schedule.job_id,
        schedule.element_id,
        machines.machine,
        schedule.unit,
        jobs.family,
        ticks(schedule.start_at) as start_at,
        ticks(schedule.finish_at) as finish_at,
        ticks(schedule.due_at) - span_ticks(schedule.duration) as latest_start,
        jobs.fixed_start is not null or jobs.remaining is not null
        or jobs.job_id in (
            select pinned_jobs.job_id from pinned_jobs
            where pinned_jobs.is_fixed
        ) as is_frozen
    from schedule
    inner join machines on schedule.element_id = machines.element_id
    inner join jobs on schedule.job_id = jobs.job_id
    where schedule.run is not null
),

entries as (
    select
        machine,
        unit,
        start_at,
        max(finish_at) as finish_at,
        min(family) as family,
        lag(min(family)) over in_turn as family_before,
        lead(min(family)) over in_turn as family_after
    from on_units
    group by machine, unit, start_at
    window in_turn as (partition by machine, unit order by start_at)
),

wanted as (
    select
        on_units.*,
        cast(hash(on_units.job_id) >> 1 as bigint) as job_key
    from on_units
    inner join entries
        on on_units.machine = entries.machine and on_units.unit = entries.unit and on_units.start_at = entries.start_at
    where
        not on_units.is_frozen
        and on_units.family in (entries.family_before, entries.family_after)
        and cast(hash(on_units.job_id) >> 1 as bigint) in (select cast(unnest(string_split($keys, ',')) as bigint))
)

select distinct
    wanted.job_key,
    wanted.family
from wanted
asof join entries as rival
    on wanted.machine = rival.machine and wanted.unit = rival.unit and wanted.latest_start >= rival.finish_at
inner join setups
    on wanted.element_id = setups.element_id and rival.family = setups.from_family and wanted.family = setups.to_family
where
    rival.start_at > wanted.start_at
    and setups.duration > 0
    and rival.family <> wanted.family
    and rival.family_after is distinct from wanted.family

-- The working time of jobs with resources: the changeover and the setup in the hours of all that they hold, and the
-- rest in the hours of what they hold throughout. The setup is taken to end where resource_use says.
-- One row per row of the schedule in crew_keys.
with timed as (
    select
        crew_keys.row_id,
        crew_keys.setup_key,
        crew_keys.run_key,
        min(ticks(least(schedule.setup_start_at, schedule.start_at))) as held_at,
        min(ticks(schedule.start_at)) as start_at,
        min(ticks(schedule.finish_at)) as finish_at,
        coalesce(
            max(case when checked_holds.during = 'setup' then checked_holds.to_at end), min(ticks(schedule.start_at))
        ) as set_up_at
    from crew_keys
    inner join schedule on crew_keys.row_id = schedule.rowid
    left join checked_holds on crew_keys.row_id = checked_holds.row_id
    group by crew_keys.row_id, crew_keys.setup_key, crew_keys.run_key
),

-- An end belongs to the time before it, and so is looked up one tick early.
moments as (
    select
        timed.row_id,
        names.name,
        names.is_end,
        case when names.name in ('run', 'finish') then timed.run_key else timed.setup_key end as hours_key,
        case names.name
            when 'held' then timed.held_at
            when 'start' then timed.start_at
            when 'finish' then timed.finish_at
            else timed.set_up_at
        end - names.is_end as time_at
    from timed
    cross join (values ('held', 0), ('start', 0), ('set up', 1), ('run', 0), ('finish', 1)) as names (name, is_end)
),

looked_up as (
    select
        moments.row_id,
        moments.name,
        case when moments.hours_key is null then 1 else coalesce(pieces.is_open, 0) end as is_open,
        case
            when moments.hours_key is null then moments.time_at + moments.is_end
            else pieces.worked + pieces.is_open * (moments.time_at + moments.is_end - pieces.from_at)
        end as worked
    from moments
    left join checked_hours as pieces
        on
            moments.hours_key = pieces.hours_key
            and moments.time_at // $width = pieces.bucket -- noqa: RF02
            and moments.time_at >= pieces.from_at
            and moments.time_at < pieces.to_at
),

worked as (
    select
        row_id,
        max(case when name = 'start' then is_open end) as start_open,
        max(case when name = 'set up' then is_open end) as set_up_open,
        max(case when name = 'run' then is_open end) as run_open,
        max(case when name = 'finish' then is_open end) as finish_open,
        sum(case name when 'start' then worked when 'held' then -worked end) as changeover_ticks,
        sum(case name when 'set up' then worked when 'start' then -worked end) as setup_ticks,
        sum(case name when 'finish' then worked when 'run' then -worked end) as run_ticks
    from looked_up
    group by row_id
)

select
    timed.row_id,
    timed.run_key,
    timed.set_up_at,
    worked.set_up_open,
    cast(worked.changeover_ticks as bigint) as changeover_ticks,
    cast(worked.setup_ticks as bigint) as setup_ticks,
    cast(worked.setup_ticks + worked.run_ticks as bigint) as open_ticks,
    case when timed.set_up_at > timed.start_at then worked.start_open else worked.run_open end as starts_open,
    case when timed.finish_at > timed.set_up_at then worked.finish_open else worked.set_up_open end as finishes_open
from timed
inner join worked on timed.row_id = worked.row_id

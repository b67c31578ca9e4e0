-- What the jobs take of each element that has fewer units in some shift. `size_key` stands for the hours in which the
-- element has at least `crew_size` units, as if those were the hours of a further element.
-- One row per job that runs on such an element, and per row of resource_use that holds one.
with crews as (
    select distinct
        checked_elements.element_id,
        checked_elements.element_key
    from checked_elements
    inner join elements on checked_elements.element_id = elements.element_id
    inner join shifts on elements.calendar_id = shifts.calendar_id
    where checked_elements.is_limited and shifts.units > 0 and shifts.units < checked_elements.units
),

uses as (
    select
        schedule.rowid as row_id,
        schedule.job_id,
        schedule.element_id,
        1 as in_run,
        case when checked_times.place_in_load = 1 then 1 else 0 end as units,
        ticks(least(schedule.setup_start_at, schedule.start_at)) as from_at,
        ticks(schedule.finish_at) as to_at
    from schedule
    inner join checked_times on schedule.rowid = checked_times.row_id
    where schedule.finish_at > schedule.start_at
    union all
    select
        checked_holds.row_id,
        checked_holds.job_id,
        checked_holds.element_id,
        case when checked_holds.during = 'setup' then 0 else 1 end as in_run,
        checked_holds.units,
        checked_holds.from_at,
        least(checked_holds.to_at, checked_holds.finish_at) as to_at
    from checked_holds
    inner join schedule on checked_holds.row_id = schedule.rowid and checked_holds.element_id <> schedule.element_id
    where checked_holds.finish_at > checked_holds.start_at
)

select
    uses.row_id,
    uses.job_id,
    uses.element_id,
    uses.in_run,
    uses.units,
    uses.from_at,
    uses.to_at,
    crew_use.crew_size,
    crews.element_key + crew_use.crew_size * (select count(*) from elements) as size_key
from uses
inner join crews on uses.element_id = crews.element_id
left join crew_use on uses.job_id = crew_use.job_id and uses.element_id = crew_use.element_id and crew_use.crew_size > 0

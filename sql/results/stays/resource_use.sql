-- In a plant with tethers. A stay lasts until the last of its later jobs has finished. A job that stays in its own
-- machine, or that has no duration, has a row only for the sake of the stay.
-- One row per job and resource that it holds.
with stays as (
    select
        keyed_tethers.job_key,
        keyed_tethers.element_key,
        keyed_tethers.units,
        keyed_tethers.role,
        keyed_tethers.is_own,
        keyed_jobs.job_id as until_job,
        placed.finish_at,
        row_number() over (
            partition by keyed_tethers.job_key, keyed_tethers.element_key
            order by placed.finish_at desc, keyed_tethers.later_key desc
        ) as place,
        min(keyed_tethers.element_key) over (partition by keyed_tethers.job_key, keyed_tethers.role) as first_in_role
    from keyed_tethers
    inner join placed on keyed_tethers.later_key = placed.job_key
    inner join keyed_jobs on keyed_tethers.later_key = keyed_jobs.rowid
    where keyed_tethers.element_key >= 0
),

uses as (
    select
        keyed_demands.job_key,
        keyed_demands.element_key,
        keyed_demands.units,
        keyed_demands.during,
        keyed_demands.role,
        keyed_demands.role_key,
        held.start_at,
        greatest(held.finish_at, stays.finish_at) as finish_at,
        stays.until_job
    from held
    inner join keyed_demands on held.demand_key = keyed_demands.rowid
    left join stays
        on
            keyed_demands.job_key = stays.job_key
            and keyed_demands.element_key = stays.element_key
            and keyed_demands.during = 'all'
            and stays.place = 1
    union all
    select
        stays.job_key,
        stays.element_key,
        stays.units,
        'all' as during,
        case when not stays.is_own then stays.role end as role,
        0 as role_key,
        least(placed.setup_at, placed.start_at) as start_at,
        greatest(placed.finish_at, stays.finish_at) as finish_at,
        stays.until_job
    from stays
    inner join placed on stays.job_key = placed.job_key
    where
        stays.place = 1
        and case
            when stays.is_own then stays.element_key = placed.element_key
            else placed.duration = 0 and (stays.role is null or stays.element_key = stays.first_in_role)
        end
)

select
    keyed_jobs.job_id,
    keyed_elements.element_id,
    cast(uses.units as integer) as units,
    uses.during,
    uses.role,
    moment(uses.start_at) as start_at,
    moment(uses.finish_at) as finish_at,
    uses.until_job
from uses
inner join keyed_jobs on uses.job_key = keyed_jobs.rowid
inner join keyed_elements on uses.element_key = keyed_elements.element_key
order by uses.element_key, uses.start_at, uses.job_key, uses.role_key

-- A job holds each resource that has no role, and one of each role. A job of zero duration holds nothing, and one
-- with neither changeover nor setup_time holds nothing for its setup. What is held until a later job is held even by a
-- job of zero duration, but a job stays only in the machine that it runs on.
-- One row per job and resource or role with a fault.
with wanted as (
    select
        demands.job_id,
        demands.element_id,
        demands.units,
        demands.during,
        coalesce(demands.role, '') as role,
        case
            when demands.is_own and demands.element_id <> schedule.element_id then 0
            when demands.until_at is not null then 1
            when demands.is_own or checked_times.duration_ticks = 0 then 0
            when demands.during = 'all' then 1
            when checked_times.setup_ticks > 0 or schedule.setup_start_at < schedule.start_at then 1
            else 0
        end as applies
    from checked_demands as demands
    inner join schedule on demands.job_id = schedule.job_id
    inner join checked_times on schedule.rowid = checked_times.row_id
),

compared as (
    select
        wanted.applies,
        coalesce(wanted.job_id, checked_holds.job_id) as job_id,
        coalesce(wanted.element_id, checked_holds.element_id) as element_id,
        coalesce(wanted.role, checked_holds.role, '') as role,
        case
            when coalesce(wanted.role, checked_holds.role, '') = ''
                then coalesce(wanted.during || wanted.element_id, checked_holds.during || checked_holds.element_id)
        end as lone_id,
        case when checked_holds.job_id is null then 0 else 1 end as held
    from wanted
    full join checked_holds
        on
            wanted.job_id = checked_holds.job_id
            and wanted.element_id = checked_holds.element_id
            and wanted.units = checked_holds.units
            and wanted.during = checked_holds.during
            and wanted.role = coalesce(checked_holds.role, '')
),

judged as (
    select
        job_id,
        role,
        coalesce(min(case when held > coalesce(applies, 0) then element_id end), min(element_id)) as element_id,
        case
            when max(held - coalesce(applies, 0)) = 1 then 'needless_hold'
            when sum(held) > 1 then case when role = '' then 'repeated_hold' else 'overfilled_role' end
            when sum(held) < min(applies) then case when role = '' then 'missing_hold' else 'unfilled_role' end
        end as fault
    from compared
    group by job_id, role, lone_id
)

select
    job_id,
    element_id,
    role,
    fault,
    count(*) over (partition by true) as faults
from judged
where fault is not null
order by job_id, role, element_id

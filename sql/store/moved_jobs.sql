-- The jobs that moved within the freeze if $in_freeze, and else the others that did or do start in the next $days days.
-- One row per such job, those that moved furthest first.
select
    job_changes.job_id,
    job_changes.previous_element_id,
    schedule.element_id,
    job_changes.previous_start_at,
    schedule.start_at,
    job_changes.moved_by,
    count(*) over () as jobs
from job_changes
inner join schedule on job_changes.job_id = schedule.job_id
cross join summary
where
    job_changes.change = 'moved'
    and job_changes.in_freeze = $in_freeze -- noqa: RF02
    and (
        job_changes.in_freeze
        or ticks(least(job_changes.previous_start_at, schedule.start_at))
        < coalesce($now, ticks(summary.first_start)) + $days * 86400 * $unit // $unit_seconds -- noqa: RF02
    )
order by abs(job_changes.moved_by) desc, schedule.start_at asc, job_changes.job_id asc

-- The other elements that can do a job. One row per alternative; a job that is frozen, pinned or begun has none.
with given as (
    select
        alternatives.job_id,
        alternatives.element_id,
        alternatives.duration,
        coalesce(alternatives.preference, 1) as preference,
        least(coalesce(alternatives.setup_time, jobs.setup_time, 0), alternatives.duration) as setup_time
    from alternatives
    inner join jobs on alternatives.job_id = jobs.job_id
    left join pinned_jobs on jobs.job_id = pinned_jobs.job_id
    where jobs.fixed_start is null and jobs.remaining is null and pinned_jobs.element_id is null
)

select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node,
    keyed_elements.element_key,
    case
        when keyed_elements.efficiency is null then span_ticks(least(given.duration, $longest))
        else
            span_ticks(least(given.setup_time, $longest))
            + span_ticks(least((given.duration - given.setup_time) / keyed_elements.efficiency, $longest))
    end as duration,
    given.preference,
    keyed_elements.is_unlimited or span_ticks(least(given.duration, $longest)) = 0 as is_free
from given
inner join keyed_jobs on given.job_id = keyed_jobs.job_id
inner join keyed_elements on given.element_id = keyed_elements.element_id
where keyed_elements.element_key <> keyed_jobs.node // 2

-- The other elements that can do a job. One row per alternative; a job that is frozen or has begun has none.
select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node,
    keyed_elements.element_key,
    span_ticks(least(alternatives.duration, $longest)) as duration,
    keyed_elements.is_unlimited or span_ticks(least(alternatives.duration, $longest)) = 0 as is_free
from alternatives
inner join keyed_jobs on alternatives.job_id = keyed_jobs.job_id
inner join keyed_elements on alternatives.element_id = keyed_elements.element_id
where keyed_jobs.fixed_at is null and not keyed_jobs.has_begun and keyed_elements.element_key <> keyed_jobs.node // 2

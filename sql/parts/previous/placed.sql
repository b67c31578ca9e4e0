-- Each job where the previous plan had it, or on its pinned element. One row per job that the previous plan had.
select
    keyed_previous.job_key,
    case when pinned_jobs.element_id is null then keyed_previous.element_key else keyed_jobs.node // 2 end
        as element_key,
    keyed_previous.unit,
    cast(0 as bigint) as run,
    keyed_previous.start_at,
    keyed_previous.finish_at,
    keyed_jobs.duration,
    keyed_previous.finish_at as due,
    $never as setup_at,
    cast(-1 as bigint) as is_optimal,
    cast(-1 as bigint) as excess,
    cast(-1 as bigint) as choice
from keyed_previous
inner join keyed_jobs on keyed_previous.job_key = keyed_jobs.rowid
left join pinned_jobs on keyed_jobs.job_id = pinned_jobs.job_id

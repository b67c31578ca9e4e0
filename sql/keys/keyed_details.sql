-- The setup of a job and the room that it takes in an oven, in millionths. The size is -1 if the oven is too small.
-- One row per shared job and element that may do it, where either matters.
with given as (
    select
        job_id,
        element_id,
        case when remaining is null then least(coalesce(setup_time, 0), duration) else 0 end as setup_time,
        coalesce(size, 1) as size
    from jobs
    union all
    select
        jobs.job_id,
        alternatives.element_id,
        least(coalesce(alternatives.setup_time, jobs.setup_time, 0), alternatives.duration) as setup_time,
        coalesce(jobs.size, 1) as size
    from alternatives
    inner join jobs on alternatives.job_id = jobs.job_id and alternatives.element_id <> jobs.element_id
)

select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node,
    keyed_elements.element_key,
    span_ticks(least(given.setup_time, $longest)) as setup,
    case
        when elements.batch_capacity is null then 0
        when given.size > elements.batch_capacity then -1
        else least(cast(ceil(given.size * 1000000) as bigint), keyed_elements.batch_capacity)
    end as size
from given
inner join keyed_jobs on given.job_id = keyed_jobs.job_id
inner join elements on given.element_id = elements.element_id
inner join keyed_elements on given.element_id = keyed_elements.element_id
where keyed_jobs.node % 2 = 0 and (given.setup_time > 0 or elements.batch_capacity is not null)

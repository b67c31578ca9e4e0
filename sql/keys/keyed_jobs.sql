-- The jobs in ticks. One row per job, whose rowid is its job_key: keys sort as ids do, by code point.
-- A node is an element's shared jobs (twice its key) or its free jobs (one more).
-- A job counts as shared if it has a choice, holds a resource, overlaps another, has a tether, or is pinned.
-- A job that has begun has only its remaining work, no choice and no release. begun_jobs says where it is frozen.
-- A pinned job has the pinned element in place of its own. It is frozen at the pin's start, unless that has given way.
-- A displaced job is not frozen. It keeps its element, and starts no sooner than it was to.
with choosers as (
    select distinct job_id
    from alternatives
),

tied as (
    select job_id from job_resources
    union distinct
    select until_job as job_id from job_resources
    where until_job is not null
    union distinct
    select from_job as job_id from network
    where transfer_share < 1 or max_lag is not null
    union distinct
    select to_job as job_id from network
    where transfer_share < 1 or max_lag is not null
    union distinct
    select job_id from pinned_jobs
    where element_id is not null
),

pinned as (
    select
        pinned_jobs.job_id,
        pinned_jobs.element_id,
        alternatives.duration,
        alternatives.setup_time,
        case when pinned_jobs.is_fixed then pinned_jobs.start_at end as fixed_start,
        case when not pinned_jobs.is_fixed then pinned_jobs.start_at end as release
    from pinned_jobs
    left join jobs on pinned_jobs.job_id = jobs.job_id
    left join alternatives
        on
            pinned_jobs.job_id = alternatives.job_id
            and pinned_jobs.element_id = alternatives.element_id
            and jobs.element_id <> alternatives.element_id
),

as_pinned as (
    select
        jobs.rowid as row_id,
        jobs.job_id,
        jobs.family,
        jobs.remaining,
        coalesce(pinned.element_id, jobs.element_id) as element_id,
        coalesce(pinned.duration, jobs.duration) as duration,
        coalesce(pinned.setup_time, jobs.setup_time) as setup_time,
        coalesce(pinned.fixed_start, jobs.fixed_start) as fixed_start,
        greatest(pinned.release, jobs.release) as release
    from jobs
    left join pinned on jobs.job_id = pinned.job_id
)

select
    jobs.job_id,
    cast(2 * keyed_elements.element_key + case
        when choosers.job_id is not null and jobs.fixed_start is null and jobs.remaining is null then 0
        when tied.job_id is not null then 0
        when keyed_elements.is_unlimited then 1
        when span_ticks(least(coalesce(jobs.remaining, jobs.duration), $longest)) = 0 then 1
        else 0
    end as integer) as node,
    case
        when keyed_elements.efficiency is null or jobs.remaining is not null
            then span_ticks(least(coalesce(jobs.remaining, jobs.duration), $longest))
        else
            span_ticks(least(coalesce(jobs.setup_time, 0), jobs.duration, $longest)) + span_ticks(least(
                greatest(jobs.duration - coalesce(jobs.setup_time, 0), 0) / keyed_elements.efficiency, $longest
            ))
    end as duration,
    case when jobs.remaining is null then ticks(greatest(jobs.release, displaced_jobs.fixed_start)) end as release_at,
    case
        when displaced_jobs.job_id is not null then null
        when begun_jobs.row_id is null then ticks(jobs.fixed_start)
        else nullif(begun_jobs.fixed_at, $never)
    end as fixed_at,
    jobs.remaining is not null as has_begun,
    cast(keyed_families.family_key as integer) as family_key
from as_pinned as jobs
left join keyed_elements on jobs.element_id = keyed_elements.element_id
left join keyed_families on jobs.family = keyed_families.family
left join choosers on jobs.job_id = choosers.job_id
left join tied on jobs.job_id = tied.job_id
left join begun_jobs on jobs.row_id = begun_jobs.row_id
left join displaced_jobs on jobs.job_id = displaced_jobs.job_id
order by jobs.job_id

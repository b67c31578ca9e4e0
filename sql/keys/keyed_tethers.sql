-- What keeps a later job near an earlier job: a max_lag, or a stay in the element `element_key`, which is otherwise -1.
-- A job with no duration chooses no role, and so stays in the first element of each. A job that has begun stays in no
-- machine but its own. A limit that has given way to work under way is stretched or left out.
-- One row per row of network with a max_lag, and per row of job_resources with an until_job.
with stays as (
    select
        job_resources.job_id,
        job_resources.until_job,
        job_resources.element_id,
        job_resources.role,
        holders.duration,
        holders.node,
        coalesce(job_resources.units, 1) as units,
        job_resources.element_id = jobs.element_id or alternatives.job_id is not null as is_own,
        dense_rank() over (
            partition by job_resources.job_id, job_resources.role
            order by coalesce(job_resources.preference, 1), job_resources.element_id
        ) as place_in_role
    from job_resources
    inner join jobs on job_resources.job_id = jobs.job_id
    inner join keyed_jobs as holders on job_resources.job_id = holders.job_id
    left join alternatives
        on job_resources.job_id = alternatives.job_id and job_resources.element_id = alternatives.element_id
    left join broken_limits
        on job_resources.job_id = broken_limits.job_id and job_resources.element_id = broken_limits.element_id
    where job_resources.until_job <> job_resources.job_id and broken_limits.job_id is null
),

both_kinds as (
    select
        network.from_job as job_id,
        network.to_job as later_id,
        -1 as element_key,
        0 as units,
        null as role,
        false as is_own,
        case
            when broken_limits.job_id is null then span_ticks(least(network.max_lag, $longest))
            else coalesce(span_ticks(cast(broken_limits.allowed_wait as double)), $far)
        end as max_lag
    from network
    left join broken_limits
        on
            network.from_job = broken_limits.job_id
            and network.to_job = broken_limits.later_job_id
            and broken_limits.element_id is null
    where network.max_lag is not null
    union all
    select
        stays.job_id,
        stays.until_job as later_id,
        keyed_elements.element_key,
        case when stays.is_own then 1 else stays.units end as units,
        stays.role,
        stays.is_own,
        $far as max_lag
    from stays
    inner join keyed_elements on stays.element_id = keyed_elements.element_id
    where
        stays.duration > 0
        or case
            when stays.is_own then keyed_elements.element_key = stays.node // 2
            else stays.role is null or stays.place_in_role = 1
        end
)

select
    earlier.rowid as job_key,
    earlier.node,
    later.rowid as later_key,
    later.node as later_node,
    both_kinds.element_key,
    both_kinds.units,
    both_kinds.role,
    both_kinds.is_own,
    both_kinds.max_lag
from both_kinds
inner join keyed_jobs as earlier on both_kinds.job_id = earlier.job_id
inner join keyed_jobs as later on both_kinds.later_id = later.job_id

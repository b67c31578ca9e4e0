-- The jobs that run on an element or hold it, those with no other way first.
-- One row per job.
with needs as (
    select
        job_id,
        case when job_id in (select alternatives.job_id from alternatives) then 1 else 0 end as has_choice
    from jobs
    where element_id = $element_id and coalesce(remaining, duration) > 0 -- noqa: RF02
    union all
    select
        job_id,
        case when role is null then 0 else 1 end as has_choice
    from job_resources
    where element_id = $element_id -- noqa: RF02
)

select
    job_id,
    count(*) over () as jobs
from needs
group by job_id
order by min(has_choice), job_id

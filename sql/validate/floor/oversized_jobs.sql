-- Jobs that are larger than every oven that they may use.
-- One row per such job, with the largest of those ovens.
with places as (
    select
        rowid as row_id,
        job_id,
        element_id,
        coalesce(size, 1) as size,
        coalesce(remaining, duration) as duration
    from jobs
    union all
    select
        jobs.rowid as row_id,
        jobs.job_id,
        alternatives.element_id,
        coalesce(jobs.size, 1) as size,
        alternatives.duration
    from jobs
    inner join alternatives on jobs.job_id = alternatives.job_id
    where jobs.fixed_start is null and jobs.remaining is null
),

ranked as (
    select
        places.row_id,
        places.job_id,
        places.element_id,
        places.size,
        elements.batch_capacity,
        min(case when places.size > elements.batch_capacity and places.duration > 0 then 1 else 0 end)
            over (partition by places.row_id)
            as fits_nowhere,
        row_number()
            over (partition by places.row_id order by elements.batch_capacity desc, places.element_id asc)
            as position
    from places
    left join elements on places.element_id = elements.element_id
)

select
    row_id,
    job_id,
    element_id,
    size,
    batch_capacity,
    count(*) over (partition by true) as faults
from ranked
where fits_nowhere = 1 and position = 1 and job_id is not null
order by row_id

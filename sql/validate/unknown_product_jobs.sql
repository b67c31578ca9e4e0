-- Due dates on a job that does not exist.
-- One row per such row of products.
select
    products.rowid as row_id,
    products.job_id as value,
    count(*) over (partition by true) as faults
from products
where
    products.job_id is not null
    and not exists (
        select 1 from jobs
        where jobs.job_id = products.job_id
    )
order by row_id

-- Each step leads to the next of its lot, and a lot's last step to every job that takes from it.
-- With no order of its own, lead() streams along the rows of lot_jobs as they are stored, and saves a sort.
-- One row per link.
select
    job_id as from_job,
    lead(job_id) over () as to_job,
    lag_to_next as lag,
    cast(null as decimal(18, 12)) as transfer_share
from lot_jobs
qualify lag_to_next is not null
union all
select
    from_job,
    job_id as to_job,
    lag,
    null as transfer_share
from named_takes
where from_job is not null

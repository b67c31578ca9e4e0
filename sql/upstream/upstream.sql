-- The longest path of work that leads up to a job through each link from another stage, with no rows yet.
select
    to_stage as stage,
    to_key as job_key,
    lag as work
from staged_links
where false

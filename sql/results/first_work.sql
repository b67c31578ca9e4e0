-- The first start, leaving out the jobs that only ship from stock: those with no duration and no link. One row.
select coalesce(min(placed.start_at), $never) as first_work_at
from placed
where
    placed.duration > 0 or exists (
        select 1 from keyed_links
        where keyed_links.from_key = placed.job_key
    )

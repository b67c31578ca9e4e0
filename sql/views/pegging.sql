-- One row per job and product that it leads to.
select
    feeders.job_id,
    ends.product_id
from junctions as feeders
inner join junctions as ends on feeders.junction_key = ends.junction_key
where feeders.job_id is not null and ends.product_id is not null

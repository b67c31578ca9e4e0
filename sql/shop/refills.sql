-- The lots of the nodes in `previous` that a safety stock wants by some time. One row per such lot's last job.
select
    previous.group_key,
    refills.job_key,
    refills.wanted_at
from refills
inner join previous on refills.node = previous.node

-- The lot, or the shipping job, that each lot goes into. A job's id is its lot's, a slash and its step.
-- One row per link from a lot's last job.
select
    lots.lot_id,
    lots.level,
    case
        when network.to_job like '%/ship' then network.to_job
        else regexp_extract(network.to_job, '(?s)^(.*)/', 1)
    end as taker_id
from lots
inner join network on lots.last_job = network.from_job

-- The pinned jobs whose changeover would have to start before now. One row per such job.
select keyed_pins.job_key
from keyed_pins
inner join placed on keyed_pins.job_key = placed.job_key
where placed.setup_at < $now

-- The jobs of the nodes in `previous` that a pin holds to its start. One row per such job.
select
    previous.group_key,
    previous.stage,
    keyed_pins.job_key
from keyed_pins
inner join previous on keyed_pins.node = previous.node

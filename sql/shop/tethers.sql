-- The tethers that begin at the jobs of the nodes in `previous`. One row per row of keyed_tethers.
select
    previous.group_key,
    previous.stage,
    keyed_tethers.job_key,
    keyed_tethers.later_key,
    keyed_tethers.element_key,
    keyed_tethers.units,
    keyed_tethers.max_lag
from keyed_tethers
inner join previous on keyed_tethers.node = previous.node

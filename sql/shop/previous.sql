-- Where the previous plan had the jobs of the nodes in `previous`. One row per job that it had.
select
    previous.group_key,
    previous.stage,
    keyed_previous.job_key,
    keyed_previous.element_key,
    keyed_previous.unit,
    keyed_previous.start_at,
    keyed_previous.finish_at,
    keyed_previous.due
from keyed_previous
inner join previous on keyed_previous.node = previous.node

-- The parts in which the previous plan had no late job, or which have a job that is new. One row per such part.
select node_parts.part
from keyed_jobs
inner join node_parts on keyed_jobs.node = node_parts.node
left join keyed_previous on keyed_jobs.rowid = keyed_previous.job_key
group by node_parts.part
having
    count(keyed_previous.job_key) < count(*)
    or count(case when keyed_previous.finish_at > keyed_previous.due then 1 end) = 0

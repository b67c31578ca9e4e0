-- The parts that have a new job, or that may meet every date: no job of theirs was due before now.
-- One row per such part.
select node_parts.part
from keyed_jobs
inner join node_parts on keyed_jobs.node = node_parts.node
left join keyed_previous on keyed_jobs.rowid = keyed_previous.job_key
group by node_parts.part
having
    count(keyed_previous.job_key) < count(*)
    or count(case when keyed_previous.due < $now and keyed_jobs.fixed_at is null then 1 end) = 0

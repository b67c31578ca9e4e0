-- What an edit can have left in the old schedule that no plan can start from. One row per such job.
select job_id
from old_schedule
group by job_id
having
    count(*) > 1
    or not bool_and(job_id || element_id is not null and coalesce(unit >= 1 and finish_at >= start_at, false))
order by job_id

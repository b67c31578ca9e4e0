-- The jobs that began no route in the previous plan, under today's ids. The steps before them may be done and gone.
-- One row per such job, if that plan has first steps.
select previous_jobs.job_id
from previous_jobs
left join old_first_steps on previous_jobs.previous_job_id = old_first_steps.job_id
where old_first_steps.job_id is null and (select count(listed.job_id) from old_first_steps as listed) > 0

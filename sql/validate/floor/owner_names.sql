-- The jobs and steps that an unknown one may have been meant as.
-- One row per name.
select job_id as name from jobs
union distinct
select owner as name from given_places
order by name

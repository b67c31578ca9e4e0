-- What products and the bands planned so far need of the jobs in band_jobs.sql. One row per need.
select
    cell as group_key,
    job_key,
    due
from needs
where stage between $first_stage and $last_stage and (cell <> -1 or $is_thin)

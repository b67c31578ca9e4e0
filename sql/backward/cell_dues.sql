-- What products and later stages need of this stage's cells. One row per need.
select
    cell as group_key,
    job_key,
    due,
    due as aim,
    0 as priority,
    0 as product_key
from needs
where stage = $stage and cell <> -1

-- Due dates for the same product and job.
-- One row per repeat, with the row that it repeats.
with firsts as (
    select
        product_id,
        job_id,
        min(rowid) as row_id
    from products
    group by product_id, job_id
    having count(*) > 1
)

select
    products.rowid as row_id,
    firsts.row_id as other_row_id,
    products.product_id,
    products.job_id,
    count(*) over (partition by true) as faults
from products
inner join firsts on products.product_id = firsts.product_id and products.job_id = firsts.job_id
where products.rowid > firsts.row_id
order by products.rowid

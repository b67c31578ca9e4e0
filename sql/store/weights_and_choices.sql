-- Whether a customer's product has a late_weight, and how many jobs are on a later choice.
-- `previous` is sql/store/later_choices.sql.
-- One row.
select
    (
        select count(*) from products
        where products.late_weight <> 1 and products.for_stock is not true
    ) > 0 as has_weights,
    count(distinct job_id) as later_choices
from previous

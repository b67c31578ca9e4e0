-- The ids that are most like $wanted. One row per id.
with ids as (
    select product_id as id from products
    union
    select job_id as id from schedule
)

select id from ids
order by jaro_winkler_similarity(lower(id), lower($wanted)) desc, id asc
limit 20

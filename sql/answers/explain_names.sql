-- One row per id of a job or product whose key is among $keys, which commas separate. With null, every id.
with ids as (
    select product_id as id from products
    union all
    select job_id as id from schedule
)

select
    cast(hash(id) >> 1 as bigint) as id_key,
    id
from ids
where $keys is null or id_key in (select cast(unnest(string_split(cast($keys as varchar), ',')) as bigint))

-- A product that is due at a job, and a job that follows it, where there are any.
-- One row.
select
    (
        select min(products.product_id) from products
        where products.job_id = $job_id -- noqa: RF02
    ) as product_id,
    (
        select min(network.to_job) from network
        where network.from_job = $job_id -- noqa: RF02
    ) as job_id

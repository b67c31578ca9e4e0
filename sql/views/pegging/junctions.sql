-- Pegging in short: the junction that each job leads to, and the products that each junction serves. Jobs that share a
-- junction serve the same products, so this does not grow with orders times shared components, as pegging does.
-- One row per job, with no product, and one per junction and product, with no job.
-- Following links one at a time would take a round for each step of the longest route. So each job first leaps, twice
-- as far each round, to the next junction: a job that is due or has several successors. Only those are then walked.
with recursive
numbered as materialized (
    select
        job_id,
        row_number() over () as job_key
    from jobs
),

links as materialized (
    select
        earlier.job_key as from_key,
        later.job_key as to_key
    from network
    inner join numbered as earlier on network.from_job = earlier.job_id
    inner join numbered as later on network.to_job = later.job_id
),

dues as materialized (
    select
        numbered.job_key,
        products.product_id
    from products
    inner join numbered on products.job_id = numbered.job_id
),

only_links as (
    select
        from_key,
        min(to_key) as to_key
    from links
    where from_key not in (select dues.job_key from dues)
    group by from_key
    having min(to_key) = max(to_key)
),

leaps as (
    select
        numbered.job_key,
        coalesce(only_links.to_key, numbered.job_key) as to_key,
        only_links.to_key is null as has_arrived,
        0 as round
    from numbered
    left join only_links on numbered.job_key = only_links.from_key
    union all
    select
        near.job_key,
        far.to_key,
        far.has_arrived,
        near.round + 1 as round
    from leaps as near
    inner join leaps as far on near.to_key = far.job_key
    where near.round < 32 and not (select bool_and(leaps.has_arrived) from leaps)
),

ends as materialized (
    select
        job_key,
        to_key as junction_key
    from leaps
    where round = (select max(rounds.round) from leaps as rounds)
),

junction_links as materialized (
    select distinct
        links.from_key,
        later.junction_key as to_key
    from links
    inner join ends as earlier on links.from_key = earlier.job_key and earlier.job_key = earlier.junction_key
    inner join ends as later on links.to_key = later.job_key
),

served as (
    select
        job_key,
        product_id
    from dues
    union
    select
        junction_links.from_key,
        served.product_id
    from served
    inner join junction_links on served.job_key = junction_links.to_key
)

select
    ends.junction_key,
    numbered.job_id,
    null as product_id
from ends
inner join numbered on ends.job_key = numbered.job_key
union all
select
    job_key as junction_key,
    null as job_id,
    product_id
from served

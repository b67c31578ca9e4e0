-- What the keyed tables hold. One row.
-- Where their counts differ from the input's, an id is unknown or repeated. A repeated job id repeats its
-- links or due dates. If it has neither it is a dead end, so there is no need to count the distinct ids.
with of_jobs as (
    select
        count(*) as jobs,
        count(node) as known_jobs,
        count(case when duration = 0 then 1 end) as instant_jobs,
        count(release_at) + count(fixed_at) as held_jobs,
        least(min(release_at), min(fixed_at)) as first_held_at,
        greatest(max(release_at), max(fixed_at)) as last_held_at
    from keyed_jobs
),

of_products as (
    select
        count(*) as dues,
        count(case when aim < due then 1 end) as safety_times,
        min(aim) as first_due_at,
        max(due) as last_due_at
    from keyed_products
),

distinct_dues as (
    select distinct
        product_id,
        job_id
    from keyed_products
),

of_links as (
    select
        count(*) as links,
        least(count(from_key), count(to_key)) as known_links
    from keyed_links
)

select
    of_jobs.jobs,
    of_jobs.held_jobs,
    of_jobs.instant_jobs,
    of_products.safety_times,
    (select count(*) from job_resources) as demands,
    (select count(nullif(network.transfer_share, 1)) from network) as overlapping_links,
    (select count(elements.batch_capacity) from elements) as ovens,
    (select count(nullif(pinned_jobs.is_fixed, false)) from pinned_jobs) as pinned_starts,
    (select count(network.max_lag) from network)
    + (select count(job_resources.until_job) from job_resources) as tethers,
    least(of_jobs.first_held_at, of_products.first_due_at, $now) as first_at,
    greatest(of_jobs.last_held_at, of_products.last_due_at, $now) as last_at,
    of_jobs.known_jobs = of_jobs.jobs
    and of_links.known_links = of_links.links
    and of_links.links = (select count(*) from network)
    and of_products.dues = (select count(*) from products)
    and of_products.dues = (select count(*) from distinct_dues) as ids_match
from of_jobs
cross join of_products
cross join of_links

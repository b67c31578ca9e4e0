-- The first rows of network and of job_resources that tether these two jobs. One row.
select
    (
        select min(network.rowid) from network
        where network.from_job = $job_id and network.to_job = $later_id and network.max_lag is not null -- noqa: RF02
    ) as link_row_id,
    (
        select min(job_resources.rowid) from job_resources
        where job_resources.job_id = $job_id and job_resources.until_job = $later_id -- noqa: RF02
    ) as stay_row_id

-- No shift gives its units. No rows.
select
    cast(null as varchar) as job_id,
    cast(null as varchar) as element_id,
    cast(null as bigint) as crew_size
where false

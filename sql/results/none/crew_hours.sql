-- No shift gives its units. No rows.
select
    cast(null as varchar) as element_id,
    cast(null as bigint) as crew_size,
    cast(null as bigint) as further_units,
    cast(null as integer) as hours_key
where false

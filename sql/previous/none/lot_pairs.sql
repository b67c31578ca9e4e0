-- No lot is paired yet. No rows.
select
    cast(null as varchar) as old_id,
    cast(null as varchar) as new_id
where false

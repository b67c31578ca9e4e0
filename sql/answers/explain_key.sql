-- The key of the id $wanted.
select cast(hash($wanted) >> 1 as bigint) as id_key

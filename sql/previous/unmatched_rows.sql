-- The rows of the table $one that the table $other does not have, in these $columns. One row per such row.
select $columns from $one
except
select $columns from $other

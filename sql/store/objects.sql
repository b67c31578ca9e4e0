-- The tables and views in a database's main schema.
-- One row per table or view.
select
    table_name as object_name,
    'table' as kind
from duckdb_tables()
where database_name = $database and schema_name = 'main'
union all
select
    view_name as object_name,
    'view' as kind
from duckdb_views()
where database_name = $database and schema_name = 'main'

"""The back ends, which hold the tables and run the queries: DuckDB, or Spark in its place."""

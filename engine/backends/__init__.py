"""What holds the tables and runs the queries: DuckDB, or Spark in its place."""

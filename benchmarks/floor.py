"""The least that a planner on DuckDB must do: `python -m benchmarks.floor PLANT OUT.duckdb`.

It loads the four Parquet files, makes one window pass over the jobs, and writes that result.
"""

import argparse
from pathlib import Path

import duckdb

_ONE_PASS = """
    create table result.schedule as
    select job_id, element_id, duration,
        sum(duration) over (partition by element_id order by duration desc, job_id rows unbounded preceding)::bigint
            as finish_at
    from jobs
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plant", type=Path)
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    args.out.unlink(missing_ok=True)
    with duckdb.connect() as con:
        for table in ("elements", "jobs", "network", "products"):
            con.read_parquet(str(args.plant / f"{table}.parquet")).to_table(table)
        path = str(args.out).replace("'", "''")
        con.execute(f"attach '{path}' as result")
        con.execute(_ONE_PASS)


if __name__ == "__main__":
    main()

"""`engine solve`."""

from typing import Annotated, Any, Literal

import typer

import engine
from engine.base import progress
from engine.cli import options, output


def solve(
    plant: Annotated[
        str | None,
        typer.Argument(
            metavar="PLANT", help="A folder of tables, a workbook or a DuckDB file. With none, the tables in --db."
        ),
    ] = None,
    db: Annotated[
        str | None, typer.Option(metavar="FILE", help=f"Where the plan goes.  [default: {options.DEFAULT_DB}]")
    ] = None,
    now: options.Now = None,
    previous: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="PLAN",
            help="Start from this plan, which may be --db, and move only what must move.",
        ),
    ] = None,
    freeze: Annotated[
        str | None,
        typer.Option(
            metavar="SPAN", help="With --from: jobs that start this soon after now keep their place, as in 2d."
        ),
    ] = None,
    format: options.ShopFormat = None,
    improve: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Search this long for a better plan. Ctrl-C keeps the best so far."),
    ] = None,
    objective: Annotated[
        Literal["first-start", "mean-start", "earliness", "changeover"] | None,
        typer.Option(
            help="What the search aims for, after the least lateness. Only changeover works without --improve.  "
            "[default: the setting objective, or first-start]"
        ),
    ] = None,
    when_late: Annotated[
        Literal["least", "fewest"] | None,
        typer.Option(
            help="If dates must slip, after priority: the least total lateness, or the fewest late products.  "
            "[default: as in the plan of --from, or least]"
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of the search.")] = 0,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="Search for this many steps. With --seed, a run repeats exactly.")
    ] = None,
    memory: Annotated[
        str | None,
        typer.Option(metavar="SIZE", help="The most for the tables, such as 4GB. The rest spills beside the plan."),
    ] = None,
    threads: Annotated[int | None, typer.Option(metavar="N", help="Use at most this many cores.")] = None,
    spark: Annotated[
        str | None, typer.Option(metavar="MASTER", help="Plan on Spark, such as local[4]. Needs --out.")
    ] = None,
    out: Annotated[
        str | None, typer.Option(metavar="DIR", help="Where Spark writes the results, as DIR/TABLE/*.parquet.")
    ] = None,
    strict: options.Strict = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the summary row and the warnings as JSON.")] = False,
) -> None:
    """Plan a plant, check the plan and store it.

    Late products are listed, and are no error. If anything fails, the stored plan stays as it was.

    \b
    Examples:
      engine solve plant
      engine solve plant --now 2027-01-12 --from plan.duckdb --freeze 1d
      engine solve plant.xlsx --now "2027-01-11 07:00" --improve 10 --db what-if.duckdb
    """
    from engine.cli.summary import describe

    target: dict[str, Any] = {"db": options.DEFAULT_DB if db is None else db}
    if spark is not None or out is not None:
        if spark is None or out is None or plant is None or db is not None:
            raise engine.InputError("On Spark, give PLANT, --spark MASTER and --out DIR together, and no --db.")
        target = {"spark": spark, "out": out}
    with progress.shown():
        plan = engine.solve(
            plant,
            **target,
            now=now,
            previous=previous,
            freeze=freeze,
            format=format,
            improve=improve,
            objective=objective,
            when_late=when_late,
            seed=seed,
            iterations=iterations,
            memory=memory,
            threads=threads,
            strict=strict,
        )
    output.warn(plan.warnings)
    if as_json:
        from engine.warnings import as_rows

        print(output.to_json({**plan.summary, "warnings": [row._asdict() for row in as_rows(plan.warnings)]}))
        return
    print(describe(plan, out or target["db"], is_replan=previous is not None, on_spark=bool(spark)))

"""The tables of operators, tools and fixtures, which a job holds beside its own element."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Table, Type

_HELD = (
    Column(
        "element_id",
        Type.ID,
        "The operator, tool or fixture: a row of elements, with its units and calendar.",
        required=True,
        headers=usual.ELEMENT,
    ),
    Column("units", Type.COUNT, "How many of it; 1 by default."),
    Column(
        "during",
        Type.CHOICE,
        "all (the default), or setup: only for the changeover and the setup_time.",
        choices=("all", "setup"),
    ),
    Column("role", Type.ID, "Of the rows with one role, one is chosen. A row with no role always holds."),
    Column(
        "preference",
        Type.COUNT,
        "Among the rows of one role, 1 is the first choice; 1 by default. "
        "A later choice is used only where it saves lateness.",
        since=3,
    ),
)

JOB_RESOURCES = Table(
    "job_resources",
    "What a job holds beside its own element. One row per job and resource.",
    (
        Column("job_id", Type.ID, "The job.", required=True, headers=usual.JOB),
        *_HELD,
        Column(
            "until_job",
            Type.ID,
            "The resource is held until this later job finishes. With several such rows, until the last does.",
            since=3,
        ),
    ),
    since=2,
    form="jobs",
)

STEP_RESOURCES = Table(
    "step_resources",
    "What a step of a routing holds beside its own element. One row per item, step and resource.",
    (
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column("step", Type.STEP, "Its step in routings.", required=True, headers=usual.STEP),
        *_HELD,
        Column("until_step", Type.STEP, "The resource is held until this later step of the lot finishes.", since=3),
        Column(
            "until_used",
            Type.YES_NO,
            "Yes: the resource is held until the steps that take the lot as a component have finished.",
            since=3,
        ),
        Column("route", Type.ID, "The route that has this step. With none, every route that has the step.", since=3),
    ),
    since=2,
    form="orders",
)

TABLES = (JOB_RESOURCES, STEP_RESOURCES)

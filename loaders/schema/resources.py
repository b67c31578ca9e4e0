"""The tables of operators, tools and fixtures, which a job holds beside its own element."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Table, Type

_HELD = (
    Column(
        "element_id",
        Type.ID,
        "The operator, tool or fixture. It must be a row of elements, which gives its units and its calendar.",
        required=True,
        headers=usual.ELEMENT,
    ),
    Column("units", Type.COUNT, "How many units of the resource are needed. The default is 1."),
    Column(
        "during",
        Type.CHOICE,
        "With all (the default), the resource is held for the whole job. With setup, it is held only for the "
        "changeover and the setup_time.",
        choices=("all", "setup"),
    ),
    Column(
        "role",
        Type.ID,
        "Rows that have the same role are alternatives, and the plan chooses one of them. The resource of a row "
        "with no role is always needed.",
    ),
    Column(
        "preference",
        Type.COUNT,
        "Ranks the rows of one role: 1 is the first choice, and 2 the second. The default is 1. The plan uses a "
        "later choice only where that saves lateness.",
        since=3,
    ),
)

JOB_RESOURCES = Table(
    "job_resources",
    "The operators, tools and fixtures that a job holds in addition to its own element. One row per job and resource.",
    (
        Column("job_id", Type.ID, "The job.", required=True, headers=usual.JOB),
        *_HELD,
        Column(
            "until_job",
            Type.ID,
            "The resource is held until this later job finishes. If several rows name later jobs for the resource, it "
            "is held until the last of those jobs finishes.",
            since=3,
        ),
    ),
    since=2,
    form="jobs",
)

STEP_RESOURCES = Table(
    "step_resources",
    "The operators, tools and fixtures that a step of a routing holds in addition to its own element. One row per "
    "item, step and resource.",
    (
        Column("item_id", Type.ID, "The item made.", required=True, headers=usual.ITEM),
        Column("step", Type.STEP, "The item's step in routings.", required=True, headers=usual.STEP),
        *_HELD,
        Column("until_step", Type.STEP, "The resource is held until this later step of the lot finishes.", since=3),
        Column(
            "until_used",
            Type.YES_NO,
            "Yes means that the resource is held until all the steps that use the lot as a component have finished.",
            since=3,
        ),
        Column(
            "route",
            Type.ID,
            "The route that this row applies to. If the cell is empty, the row applies to every route that has the "
            "step.",
            since=3,
        ),
    ),
    since=2,
    form="orders",
)

TABLES = (JOB_RESOURCES, STEP_RESOURCES)

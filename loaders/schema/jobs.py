"""The tables of a plant given as jobs."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Names, Table, Type

PRIORITY = Column(
    "priority",
    Type.RANK,
    "When something must slip, 1 slips last and a row with none slips first.",
    headers=usual.PRIORITY,
)
SAFETY_TIME = Column(
    "safety_time",
    Type.SPAN,
    "Aim to finish this much clock time before the due date; by default the setting of that name.",
    since=2,
    headers=usual.SAFETY_TIME,
)
LATE_WEIGHT = Column(
    "late_weight",
    Type.QUANTITY,
    "Within one priority, this row's lateness counts so many times, up to a million; 1 by default.",
    since=3,
)


def max_lag(comment: str) -> Column:
    headers = Names(doubtful="max wait, maximum wait, max wait time, maximum wait time, max hold time")
    return Column("max_lag", Type.SPAN, comment, since=3, headers=headers)


JOBS = Table(
    "jobs",
    "The work. One row per job.",
    (
        Column("job_id", Type.ID, "The job's name.", required=True, headers=usual.JOB),
        Column("element_id", Type.ID, "The element that does it.", required=True, headers=usual.ELEMENT),
        Column(
            "duration",
            Type.SPAN,
            "Working time. A job of zero duration takes no capacity.",
            required=True,
            headers=usual.DURATION,
        ),
        Column("release", Type.MOMENT, "The job starts no earlier.", headers=usual.RELEASE),
        Column(
            "fixed_start",
            Type.MOMENT,
            "Freezes the job at this start, which may lie before now.",
            headers=usual.FIXED_START,
        ),
        Column("family", Type.ID, "The job's family in setups, and in an oven's loads.", headers=usual.FAMILY),
        Column(
            "remaining",
            Type.SPAN,
            "Working time left of a job that is running at now; 0 if it is finished, and empty if it has not begun.",
            since=2,
            headers=usual.REMAINING,
        ),
        Column("setup_time", Type.SPAN, "The first part of its duration, which is setup; 0 by default.", since=2),
        Column("size", Type.QUANTITY, "How much of an oven's batch_capacity it takes; 1 by default.", since=2),
    ),
    form="jobs",
    names=usual.JOBS_TABLE,
)

NETWORK = Table(
    "network",
    "The order of work. One row per link; a repeated link counts once, with its largest lag.",
    (
        Column("from_job", Type.ID, "The earlier job.", required=True, headers=usual.FROM_JOB),
        Column("to_job", Type.ID, "The later job.", required=True, headers=usual.TO_JOB),
        Column("lag", Type.SPAN, "The least clock time between the two; 0 by default.", headers=usual.LAG),
        Column(
            "transfer_share",
            Type.SHARE,
            "The part of the lot that moves on at a time, so that the two jobs overlap. By default, all of it.",
            since=2,
            positive=True,
        ),
        max_lag("The later job starts within this much clock time of the earlier job's finish. 0 means at once."),
    ),
    form="jobs",
    names=usual.NETWORK_TABLE,
)

PRODUCTS = Table(
    "products",
    "The due dates. One row per product and job.",
    (
        Column("product_id", Type.ID, "The product's name.", required=True, headers=usual.PRODUCT),
        Column(
            "job_id",
            Type.ID,
            "Its last job, or an inner job for an intermediate due date.",
            required=True,
            headers=usual.JOB,
        ),
        Column("due", Type.MOMENT, "The job finishes no later.", required=True, headers=usual.DUE),
        PRIORITY,
        SAFETY_TIME,
        Column(
            "for_stock",
            Type.YES_NO,
            "Yes: no customer waits for it. It slips before all other rows, and the summary does not count it.",
            since=3,
        ),
        LATE_WEIGHT,
    ),
    form="jobs",
    names=usual.PRODUCTS_TABLE,
)

ALTERNATIVES = Table(
    "alternatives",
    "Further elements that can do a job. One row per job and element.",
    (
        Column("job_id", Type.ID, "The job.", required=True, headers=usual.JOB),
        Column("element_id", Type.ID, "The other element.", required=True, headers=usual.ELEMENT),
        Column("duration", Type.SPAN, "The job's working time there.", required=True, headers=usual.DURATION),
        Column("setup_time", Type.SPAN, "The first part of that, which is setup; the job's own by default.", since=2),
        Column(
            "preference",
            Type.COUNT,
            "1 is a first choice, as the job's own element is; 1 by default. "
            "A later choice is used only where it saves lateness.",
            since=3,
        ),
    ),
    form="jobs",
    names=usual.ALTERNATIVES_TABLE,
)

TABLES = (JOBS, NETWORK, PRODUCTS, ALTERNATIVES)

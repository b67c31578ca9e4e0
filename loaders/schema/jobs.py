"""The tables of a plant given as jobs."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Names, Table, Type

PRIORITY = Column(
    "priority",
    Type.RANK,
    "Decides what slips when not all due dates can be met. A row with priority 1 slips last, and a row with no "
    "priority slips first.",
    headers=usual.PRIORITY,
)
SAFETY_TIME = Column(
    "safety_time",
    Type.SPAN,
    "The plan aims to finish this much clock time before the due date. The default is the setting safety_time.",
    since=2,
    headers=usual.SAFETY_TIME,
)
LATE_WEIGHT = Column(
    "late_weight",
    Type.QUANTITY,
    "How many times the lateness of this row counts, among the rows of the same priority. With 3, a delay of 2 "
    "hours counts as 6 hours. The default is 1, and the most is a million.",
    since=3,
)


def max_lag(comment: str) -> Column:
    headers = Names(doubtful="max wait, maximum wait, max wait time, maximum wait time, max hold time")
    return Column("max_lag", Type.SPAN, comment, since=3, headers=headers)


JOBS = Table(
    "jobs",
    "The work to plan. One row per job.",
    (
        Column("job_id", Type.ID, "The job's name.", required=True, headers=usual.JOB),
        Column("element_id", Type.ID, "The element that does the job.", required=True, headers=usual.ELEMENT),
        Column(
            "duration",
            Type.SPAN,
            "The job's working time. A job with a duration of 0 takes no capacity.",
            required=True,
            headers=usual.DURATION,
        ),
        Column("release", Type.MOMENT, "The job does not start before this time.", headers=usual.RELEASE),
        Column(
            "fixed_start",
            Type.MOMENT,
            "The job is frozen, and starts exactly at this time. The time may be before now.",
            headers=usual.FIXED_START,
        ),
        Column(
            "family",
            Type.ID,
            "The job's family. It decides the changeovers in setups, and which jobs may share a load in an oven.",
            headers=usual.FAMILY,
        ),
        Column(
            "remaining",
            Type.SPAN,
            "The working time that is left of a job that is running at now. Give 0 if the job is finished, and leave "
            "the cell empty if the job has not begun.",
            since=2,
            headers=usual.REMAINING,
        ),
        Column(
            "setup_time",
            Type.SPAN,
            "How much of the duration is setup. The setup is the first part of the duration, and is not added to it. "
            "The default is 0.",
            since=2,
        ),
        Column("size", Type.QUANTITY, "How much of an oven's batch_capacity the job takes. The default is 1.", since=2),
    ),
    form="jobs",
    names=usual.JOBS_TABLE,
)

NETWORK = Table(
    "network",
    "Which job must come before which. One row per link between two jobs. A link that is repeated counts once, "
    "with its largest lag.",
    (
        Column("from_job", Type.ID, "The earlier job.", required=True, headers=usual.FROM_JOB),
        Column("to_job", Type.ID, "The later job.", required=True, headers=usual.TO_JOB),
        Column(
            "lag",
            Type.SPAN,
            "The shortest clock time from the finish of the earlier job to the start of the later job. The default is "
            "0.",
            headers=usual.LAG,
        ),
        Column(
            "transfer_share",
            Type.SHARE,
            "The share of the lot that moves to the later job at a time, so that the two jobs overlap. With 0.1, the "
            "pieces move in ten batches. By default, the whole lot moves at once.",
            since=2,
            positive=True,
        ),
        max_lag(
            "The longest clock time from the finish of the earlier job to the start of the later job. With 0, the "
            "later job must start at once."
        ),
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
            "The product's last job. For an intermediate due date, give an earlier job of the product.",
            required=True,
            headers=usual.JOB,
        ),
        Column("due", Type.MOMENT, "The time by which the job should finish.", required=True, headers=usual.DUE),
        PRIORITY,
        SAFETY_TIME,
        Column(
            "for_stock",
            Type.YES_NO,
            "Yes means that no customer waits for this product. The row then slips before all other rows, and the "
            "summary does not count it.",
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
        Column("duration", Type.SPAN, "The job's working time on this element.", required=True, headers=usual.DURATION),
        Column(
            "setup_time",
            Type.SPAN,
            "How much of that duration is setup. The default is the job's own setup_time.",
            since=2,
        ),
        Column(
            "preference",
            Type.COUNT,
            "1 means a first choice, and 2 a second choice. The default is 1, and the job's own element also has 1. "
            "The plan uses a later choice only where that saves lateness.",
            since=3,
        ),
    ),
    form="jobs",
    names=usual.ALTERNATIVES_TABLE,
)

TABLES = (JOBS, NETWORK, PRODUCTS, ALTERNATIVES)

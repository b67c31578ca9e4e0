"""A broken rule, and the sentence for each fault that the queries can name."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from string import Formatter
from typing import Any

from engine.base import wording
from engine.base.clock import Clock
from loaders.base.names import shown

_SENTENCES = {
    "job": {
        "missing": "Job {job_id} is missing from the schedule.",
        "unknown": "The schedule has a job {job_id}, which is not in jobs.",
        "repeated": "Job {job_id} is repeated: the schedule has it {planned} times.",
        "repeated_input": "Job {job_id} is repeated: jobs has it {given} times.",
    },
    "element": {
        "unknown_element": "Job {job_id} is on the element {element_id}, which is not in elements.",
        "wrong_element": "Job {job_id} is on {element_id}, where neither jobs nor alternatives gives it a duration.",
    },
    "unit": {"wrong_unit": "Job {job_id} is on unit {unit} of {element_id}, whose units run from 1 to {units}."},
    "frozen": {
        "frozen_elsewhere": "Job {job_id} is frozen on {own_element_id}, but is planned on {element_id}.",
        "frozen_moved": "Job {job_id} is frozen at {fixed_start} (its fixed_start), but starts at {start_at}.",
    },
    "pin": {
        "pinned_elsewhere": "Job {job_id} is pinned to {pinned_element_id}, but is planned on {element_id}.",
        "pinned_moved": "Job {job_id} is pinned to {pinned_start_at}, but starts at {start_at}.",
        "unplanned_pin": "The pin of job {job_id} was added or moved to another row after the plan was made.",
    },
    "begun": {
        "interrupted": "Job {job_id} is running at now, which is {now}, but goes on only at {start_at}.",
        "finished_later": "Job {job_id} is finished, but is planned at {start_at}, after now, which is {now}.",
    },
    "release": {"before_release": "Job {job_id} starts at {start_at}, before its release at {release}."},
    "now": {
        "before_now": "Job {job_id} starts at {start_at}, before now, which is {now}.",
        "changeover_before_now": "The changeover for job {job_id} starts at {setup_start_at}, before now, which is "
        "{now}.",
    },
    "duration": {
        "no_time": "Job {job_id} lacks a time: its start_at is {start_at} and its finish_at is {finish_at}.",
        "wrong_duration": "Job {job_id} has {worked_ticks} of working time from {start_at} to {finish_at}, but its "
        "duration on {element_id} is {duration_ticks}.",
    },
    "calendar": {
        "starts_closed": "Job {job_id} starts at {start_at}, when {element_id} or a resource of the job is closed.",
        "finishes_closed": "Job {job_id} finishes at {finish_at}, but {element_id} or a resource of the job is closed "
        "just before that.",
        "spans_break": "Job {job_id} runs from {start_at} to {finish_at} across closed time, but {element_id} cannot "
        "pause a job.",
    },
    "link": {
        "broken_link": "Job {to_job} starts at {start_at}, before its predecessor {from_job} finishes at {finish_at}.",
        "short_lag": "Job {to_job} starts at {start_at}, but its predecessor {from_job} finishes at {finish_at} and "
        "a lag of {lag_ticks} must follow.",
        "starts_first": "Job {to_job} starts at {start_at}, before its predecessor {from_job} has started.",
        "runs_dry": "Job {to_job} begins transfer batch {batch} of {batches} before {from_job} has passed it on.",
        "whole_lot": "Job {to_job} starts before {from_job} has passed on the whole lot. They cannot overlap, as one "
        "of them is in an oven or has no run time.",
        "unplanned_link": "The link from {from_job} to {to_job} has a job with no time in the schedule.",
    },
    "max_lag": {
        "long_wait": "Job {to_job} starts at {start_at}, but its predecessor {from_job} finishes at {finish_at} and "
        "its max_lag is {max_lag_ticks}.",
        "pauses_round_limit": "Job {job_id} runs from {start_at} to {finish_at} across closed time, but a job at "
        "either end of a max_lag may not pause.",
    },
    "crew": {
        "no_crew_size": "Job {job_id} uses {element_id}, whose shifts differ in units, but has no row in crew_use.",
        "short_crew": "At {time_at}, jobs such as {job_id} take {in_use} units of {element_id}, and all are to go on "
        "in shifts that have only {crew_size}.",
    },
    "due": {
        "late": "Product {product_id} is due at {due}, but its job {job_id} finishes at {finish_at}, late by "
        "{late_ticks}.",
        "later_than_reported": "Product {product_id} is due at {due}, and its job {job_id} finishes at {finish_at}: "
        "late by {late_ticks}, where deliveries reports {lateness}.",
    },
    "delivery": {
        "unknown_delivery": "deliveries has product {product_id} with job {job_id}, which has no due date in products.",
        "missing_delivery": "Product {product_id} with job {job_id} is missing from deliveries.",
        "repeated_delivery": "Product {product_id} with job {job_id} is in deliveries {copies} times.",
        "other_due": "Product {product_id} with job {job_id} is due at {due}, but deliveries has {due_at}.",
        "wrong_figures": "In deliveries, the earliness and lateness of product {product_id} with job {job_id} do not "
        "follow from its due_at and finish_at.",
        "unplanned_delivery": "Product {product_id} needs job {job_id}, which has no finish in the schedule.",
    },
    "overlap": {
        "overlap": "Jobs {previous_job_id} and {job_id} overlap on {element_id}, unit {unit}: the first holds it "
        "until {freed_at}, and the second from {held_at}.",
        "shared_overlap": "Jobs {previous_job_id} on {previous_element_id} and {job_id} on {element_id} overlap on "
        "unit {unit} of their shared equipment: the first holds it until {freed_at}, and the second from {held_at}.",
    },
    "pause": {
        "pause": "Between jobs {previous_job_id} and {job_id}, the continuous element {element_id} pauses for "
        "{pause_ticks} from {freed_at}.",
        "short_pause": "Between jobs {previous_job_id} and {job_id}, {element_id} pauses for {pause_ticks} from "
        "{freed_at}, which is less than its min_idle of {min_idle_ticks}.",
    },
    "changeover": {
        "wrong_changeover": "After job {previous_job_id}, job {job_id} needs a changeover of {needed_ticks} on "
        "{element_id}, from {previous_family} to {family}, but has {given_ticks} before its start at {start_at}.",
        "wrong_first_changeover": "{element_id} ran {previous_family} last, so job {job_id} needs a changeover of "
        "{needed_ticks} to {family}, but has {given_ticks} before its start at {start_at}.",
        "needless_changeover": "Job {job_id} has a changeover from {setup_start_at}, but setups asks for none there.",
        "changeover_after_start": "The changeover for job {job_id} starts at {setup_start_at}, after the job does at "
        "{start_at}.",
        "free_changeover": "Job {job_id} has a changeover from {setup_start_at}, but takes no capacity.",
    },
    "load": {
        "no_load": "Job {job_id} is in the oven {element_id}, but in no load.",
        "needless_load": "Job {job_id} is in load {load}, but takes no room in an oven.",
        "split_load": "The jobs of load {load} on {element_id}, such as {job_id}, differ in their unit or times.",
        "mixed_load": "The jobs of load {load} on {element_id}, such as {job_id}, are of more than one family.",
        "overfull_load": "The jobs of load {load} on {element_id}, such as {job_id}, have a size of {size} in all, "
        "which is more than its batch_capacity of {batch_capacity}.",
    },
    "resource": {
        "missing_hold": "Job {job_id} needs {element_id}, which resource_use does not give it.",
        "unfilled_role": "Job {job_id} needs a resource in the role {role}, and resource_use gives it none.",
        "needless_hold": "In resource_use, job {job_id} holds {element_id} in a way that it does not need.",
        "repeated_hold": "In resource_use, job {job_id} holds {element_id} more than once.",
        "overfilled_role": "In resource_use, job {job_id} has more than one resource in the role {role}.",
        "wrong_hold": "Job {job_id} needs {element_id} from {held_at} to {finish_at}, but resource_use has {from_at} "
        "to {to_at}.",
        "wrong_setup_hold": "Job {job_id} needs {element_id} from {held_at} until its setup_time of {setup_ticks} is "
        "done, but resource_use has {from_at} to {to_at}.",
        "overdrawn": "At {time_at}, jobs such as {previous_job_id} and {job_id} take {in_use} units of {element_id}, "
        "which has {units}.",
    },
}
_FAULTS = {fault: (rule, sentence) for rule, sentences in _SENTENCES.items() for fault, sentence in sentences.items()}
_IDS = ("product_id", "from_job", "to_job", "previous_job_id", "job_id")


@dataclass(frozen=True)
class Violation:
    """One broken rule. `ids` holds the product and the jobs that the message names, with the earlier job first."""

    rule: str
    ids: tuple[str, ...]
    message: str

    def __str__(self) -> str:
        return self.message


def described(rows: list[dict[str, Any]], clock: Clock) -> list[Violation]:
    """Returns the violations in the first rows of a query. One further violation counts any rows that are left out.

    Each column whose name ends in `fault` holds a fault or null. The column `faults` counts all the rows of the query.
    """
    found = [
        _violation(fault, row | {"now": clock.settings.now}, clock)
        for row in rows
        for column, fault in row.items()
        if column.endswith("fault") and fault
    ]
    more = rows[0]["faults"] - len(rows) if rows else 0
    if more:
        found.append(Violation("more", (), f"Faults like these are in {wording.count(more, 'more row')}."))
    return found


def _violation(fault: str, row: dict[str, Any], clock: Clock) -> Violation:
    rule, sentence = _FAULTS[fault]
    named_columns = [name for _, name, _, _ in Formatter().parse(sentence) if name]
    words = {name: _word(name, row[name], clock) for name in named_columns}
    ids = tuple(row[name] for name in _IDS if name in words and row[name] is not None)
    return Violation(rule, ids, sentence.format_map(words))


def _word(column: str, value: Any, clock: Clock) -> str:
    """Returns the text for a value in a message. The name of the column says whether a number is a span of time."""
    if value is None:
        return "null"
    if column.endswith("_ticks"):
        return wording.span(Decimal(value) / clock.unit, clock.settings)
    if column == "lateness":
        return wording.span(Decimal(value), clock.settings)
    if isinstance(value, datetime | Decimal):
        return wording.moment(value)
    return shown(value) if isinstance(value, str) else str(value)

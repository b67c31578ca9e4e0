"""Which steps of a long chain are told as one."""

from itertools import groupby

from engine.answers.explain.steps import Step

_SHOWN = 10  # A chain with more steps than this is folded.
_HEAD = 5  # The entries that are told before the folded middle.
_TAIL = 4  # The entries that are told after the folded middle.


def kind(step: Step) -> str:
    """Returns a label that is equal for steps which are alike, and so may be told as one."""
    if step.job and step.reason in ("next job", "changeover", "run"):
        return f"{step.reason == 'run'} {step.job.element.name}"
    return "route" if step.reason in ("successor", "overlap") else step.reason + (step.resource or "")


def fold(steps: list[Step]) -> list[list[Step]]:
    """Splits the steps into groups, each of which is told as one entry.

    Steps that are alike are grouped first. If that leaves too many groups, the middle becomes one group. The first and
    the last steps are always told singly.
    """
    if len(steps) <= _SHOWN:
        return [[step] for step in steps]
    head = 2 if steps[0].job else 3
    groups = [[step] for step in steps[:head]]
    for _, alike in groupby(steps[head:-1], kind):
        group = list(alike)
        groups += [group] if len(group) > 2 else [[step] for step in group]
    groups.append(steps[-1:])
    if len(groups) <= _SHOWN:
        return groups
    return [*groups[:_HEAD], [step for group in groups[_HEAD:-_TAIL] for step in group], *groups[-_TAIL:]]

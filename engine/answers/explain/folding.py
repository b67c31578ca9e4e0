"""Which steps of a long chain are told as one."""

from itertools import groupby

from engine.answers.explain.steps import Step

_SHOWN, _HEAD, _TAIL = 10, 5, 4  # A longer chain is folded, to so many entries at each end.


def kind(step: Step) -> str:
    if step.job and step.reason in ("next job", "changeover", "run"):
        return f"{step.reason == 'run'} {step.job.element.name}"
    return "route" if step.reason in ("successor", "overlap") else step.reason + (step.resource or "")


def fold(steps: list[Step]) -> list[list[Step]]:
    """Groups of steps to tell as one: first those that are alike, then the middle. Both ends are always told."""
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

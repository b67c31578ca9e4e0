"""The runs and changeovers of a finished plan."""

from engine.kernels.jit import NEVER, Ints, kernel
from engine.kernels.shop.hours import end_at, worked
from engine.kernels.shop.layout import AFTER, BEGIN, END, HEAD, UNIT, Plan, Shop, element_of
from engine.kernels.shop.timeline import changeover


@kernel(patience=20_000)
def find_runs(shop: Shop, plan: Plan, last: Ints, setup_end: Ints, run_of: Ints) -> None:
    """In a mirrored shop: where each job's changeover ends, and the job that opens its run in the kernel's time.

    `last` has a row for each element.
    """
    at = plan.at
    for unit in range(len(plan.unit)):
        job = plan.unit[unit, HEAD]
        while job >= 0:
            element, work = element_of(shop, at, job), changeover(shop, at, job, at[job, AFTER])
            setup_end[job] = end_at(shop, element, worked(shop, element, at[job, END]) + work) if work else -NEVER
            other, run_of[job] = last[element], job
            if other >= 0 and at[other, UNIT] == unit:
                idle_from = worked(shop, element, max(at[other, END], setup_end[other]))
                if idle_from == worked(shop, element, at[job, BEGIN]):
                    run_of[job] = run_of[other]
            last[element], job = job, at[job, AFTER]

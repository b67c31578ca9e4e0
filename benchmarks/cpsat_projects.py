"""The rival on projects: the least makespan by OR-Tools CP-SAT, with a cumulative constraint for each resource."""

from pathlib import Path

from benchmarks.harness import read_csv


def best_makespan(plant: Path, seconds: float, workers: int, seed: int) -> int:
    """The plant has whole durations on an unlimited element, no lags, and resources that are held throughout.

    Building the model is not counted in the time. With no plan found, the jobs run one after another.
    """
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    durations = {row["job_id"]: int(row["duration"]) for row in read_csv(plant / "jobs.csv")}
    horizon = sum(durations.values())
    makespan = model.new_int_var(0, horizon, "makespan")
    starts = {job: model.new_int_var(0, horizon, job) for job in durations}
    spans = {job: model.new_fixed_size_interval_var(starts[job], durations[job], job) for job in durations}
    links = [(row["from_job"], row["to_job"]) for row in read_csv(plant / "network.csv")]
    for earlier, later in links:
        model.add(starts[later] >= starts[earlier] + durations[earlier])
    for last in sorted(durations.keys() - {earlier for earlier, _ in links}):
        model.add(makespan >= starts[last] + durations[last])
    demands = read_csv(plant / "job_resources.csv")
    for resource in read_csv(plant / "elements.csv"):
        if own := [row for row in demands if row["element_id"] == resource["element_id"]]:
            held = [spans[row["job_id"]] for row in own]
            units = [int(row["units"]) for row in own]
            model.add_cumulative(held, units, int(resource["units"]))
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    return solver.value(makespan) if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else horizon

// The planner's own decisions: the pins, and the overtime.

const PIN_PROBLEMS = {
  "no such job": "the plan has no such job",
  begun: "the job has begun",
  past: "its time has passed",
  repeated: "a later row pins the same job",
  empty: "it names no element and no time",
  frozen: "the job has a fixed start",
  "wrong element": "that element cannot do the job",
  "before release": "the job's material comes later",
  closed: "the element or an operator is not open then",
  changeover: "there is no time for the changeover",
  taken: "other work has the element or an operator then",
  predecessor: "the other steps of its route do not fit",
};

function linkOvertime({ overtime, elements }) {
  for (const element of elements) element.overtime = [];
  for (const span of overtime) elements[span.element].overtime.push([span.start, span.finish]);
}

function isInOvertime({ jobs, elements }, bar) {
  return elements[jobs.element[bar]].overtime.some(([from, to]) => from < jobs.finish[bar] && to > jobs.from[bar]);
}

function showDecisions(plan, picker) {
  const { clock, jobs, pins, overtime, elements } = plan;
  const state = ({ problem }) => (problem ? styled("late", `Not kept: ${PIN_PROBLEMS[problem] ?? "no plan was found with it"}`) : styled("good", "Kept"));
  const pinColumns = [
    ["Job", "id", (pin) => (pin.job === null ? pin.id : link(pin.id, () => picker.visitJob(pin.job)))],
    ["Pinned to", "id", (pin) => [pin.element, pin.start !== null && clock.moment(pin.start)].filter(Boolean).join(", ")],
    ["Planned", "id", (pin) => (pin.job === null ? "" : `${placeOf(plan, pin.job)}, ${clock.moment(jobs.start[pin.job])}`)],
    ["State", "id", state],
  ];
  find("#pins").hidden = !pins.length;
  showListing(find("#pins .listing"), pinColumns, pins, { total: pins[0]?.total, shown: 5, rest: "The table pinned_jobs has the rest." });

  const jobsIn = (span) => workOf(plan, elements[span.element], span.start, span.finish).length;
  const overtimeColumns = [
    ["Element", "id", (span) => elements[span.element].id],
    ["From", "", (span) => clock.moment(span.start)],
    ["To", "", (span) => clock.moment(span.finish)],
    ["Length", "amount", (span) => clock.work(span.finish - span.start)],
    ["Used by", "amount", (span) => (jobsIn(span) ? count(jobsIn(span), "job") : styled("tight", "no job"))],
  ];
  find("#overtime").hidden = !overtime.length;
  showListing(find("#overtime .listing"), overtimeColumns, overtime, { shown: 5 });
}

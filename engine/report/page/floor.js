// Operators, tools and loads. What a job holds is drawn like a job: it gets a further index in the columns of `jobs`,
// from `jobs.count` on, and `jobs.holds` tells whose it is.

const MOST_HELD_BARS = 12; // A job that holds more units of a resource than this has one bar for them all.
const THINNEST_SLICE = 3; // pixels

function linkFloor({ jobs, holds, loads, elements }) {
  Object.assign(jobs, { count: jobs.id.length, crews: new Map(), holds: new Map() });
  jobs.loads = new Map(loads.map((load) => [load.job, load]));
  const copied = ["id", "start", "setup", "from", "frozen", "pinned", "work"];
  for (const hold of holds) {
    if (!jobs.crews.has(hold.job)) jobs.crews.set(hold.job, []);
    jobs.crews.get(hold.job).push(hold);
    const isOwn = hold.element === jobs.element[hold.job];
    elements[hold.element][isOwn ? "hasStays" : "isResource"] = true;
    hold.bars = Array.from({ length: hold.units > MOST_HELD_BARS ? 1 : hold.units }, () => {
      for (const name of copied) jobs[name].push(jobs[name][hold.job]);
      jobs.element.push(hold.element);
      if (isOwn) followJob(jobs, jobs.finish.length, hold.job);
      jobs.holds.set(jobs.finish.length, hold);
      return jobs.finish.push(hold.finish) - 1;
    });
  }
}

// A batch that stays in its own machine is drawn after its job, in the row of the same unit.
function followJob(jobs, bar, job) {
  jobs.start[bar] = jobs.from[bar] = jobs.finish[job];
  jobs.setup[bar] = 0;
  jobs.unit[bar] = jobs.unit[job];
}

// The job that a bar stands for.
const jobAt = ({ jobs }, bar) => jobs.holds.get(bar)?.job ?? bar;

// A job's own bar, and those of what it holds.
const barsOf = ({ jobs }, job) => [job, ...(jobs.crews.get(job) ?? []).flatMap(({ bars }) => bars)];

// How many units a bar stands for.
function weightOf({ jobs }, bar) {
  const hold = jobs.holds.get(bar);
  return hold ? hold.units / hold.bars.length : 1 / (jobs.loads.get(bar)?.jobs ?? 1);
}

// Where a bar lies in its row. The jobs of a load are slices of one bar, and take turns if they are too many for that.
function bandOf({ jobs }, bar, { top, height }) {
  const room = height - (height > 20 ? 8 : 4);
  const { place, jobs: together } = jobs.loads.get(bar) ?? { place: 0, jobs: 1 };
  const slices = Math.min(together, Math.floor(room / THINNEST_SLICE));
  return { y: top + (height - room) / 2 + (((place % slices) + 0.5) * room) / slices, width: room / slices };
}

function crewOf({ jobs, elements }, job) {
  const named = ({ element, units, for_setup }) => `${units > 1 ? `${units} × ` : ""}${elements[element].id}${for_setup ? " (setup)" : ""}`;
  return (jobs.crews.get(job) ?? []).map(named).join(", ");
}

function loadOf({ jobs }, job) {
  const load = jobs.loads.get(job);
  return load && `${load.load}, with ${count(load.jobs, "job")}: ${number(load.filled)} of ${number(load.capacity)} full`;
}

// The plan, unpacked from the page. Jobs stay in columns and are known by their index; all else is a list of rows.

async function readPlan() {
  const text = atob(find("#data").textContent);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const { jobs, ...tables } = data.tables;
  const clock = data.facts.dated ? new DatedClock(data.facts.offsets) : new NumericClock();
  const plan = { ...data.facts, jobs, clock, purchases: [], stock: [], changes: [] };
  for (const [name, columns] of Object.entries(tables)) plan[name] = toRows(columns);
  [plan.totals] = plan.totals;
  [plan.from, plan.to] = [plan.totals.held_from, plan.totals.held_to];
  jobs.finish = jobs.start.map((start, job) => start + jobs.length[job]);
  jobs.from = jobs.start.map((start, job) => start - jobs.setup[job]);
  linkFloor(plan);
  linkProducts(plan);
  linkElements(plan);
  linkOvertime(plan);
  return plan;
}

function toRows(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, index) => {
    const row = { index };
    for (const name of names) row[name] = columns[name][index];
    return row;
  });
}

// Products come most urgent first, and `jobs.owner` is the first that a job serves.
function linkProducts({ products, pegs, jobs }) {
  jobs.owner = new Int32Array(jobs.id.length).fill(-1);
  for (const product of products) product.pegs = [];
  for (const peg of pegs.toReversed()) {
    products[peg.product].pegs.push(peg);
    jobs.owner.fill(peg.product, peg.first_job, peg.last_job + 1);
  }
  for (const [bar, { job }] of jobs.holds) jobs.owner[bar] = jobs.owner[job];
}

function linkElements({ elements, closed, jobs }) {
  const calendars = new Map(elements.map((element) => [element.hours, []]));
  for (const span of closed) calendars.get(span.hours)?.push([span.start, span.finish]);
  for (const element of elements) Object.assign(element, { jobs: [], closed: calendars.get(element.hours) });
  jobs.element.forEach((element, job) => elements[element].jobs.push(job));
}

function jobsOf({ jobs }, product) {
  const found = product.pegs.flatMap((peg) => multiples(1, peg.first_job, peg.last_job));
  return found.sort((a, b) => jobs.start[a] - jobs.start[b] || jobs.finish[a] - jobs.finish[b] || a - b);
}

function productsOf({ products, pegs }, job) {
  return pegs.filter((peg) => peg.first_job <= job && job <= peg.last_job).map((peg) => products[peg.product]);
}

function placeOf({ jobs, elements }, job) {
  const element = elements[jobs.element[job]];
  return element.units > 1 ? `${element.id}, unit ${jobs.unit[job]}` : element.id;
}

// What holds a job's start, or how it differs from the previous plan's.
function startNote({ jobs, clock, now }, job) {
  if (jobs.pinned[job]) return " (pinned)";
  if (jobs.frozen[job]) return now === null || jobs.start[job] > now ? " (frozen)" : jobs.finish[job] > now ? " (under way)" : " (finished)";
  const by = jobs.moved_by?.[job];
  if (by) return ` (${clock.span(Math.abs(by))} ${by > 0 ? "later" : "earlier"} than before)`;
  return { kept: " (kept from the previous plan)", moved: " (moved from another element)", new: " (new)" }[jobs.change?.[job]] ?? "";
}

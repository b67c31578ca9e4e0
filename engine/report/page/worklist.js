// What one machine or operator does, day by day: on the screen, and as a sheet for the shop floor.

const SHEET_PIXELS = 900; // What A4 and Letter paper both hold below the margins, with room for the closing line.
const MOST_SHEET_ROWS = 80; // No sheet holds more.

// The element's own jobs and what it is held for, in order. A bar is an index in the columns of `jobs`.
function workOf({ jobs, now }, element, from, to) {
  const isFirstBar = (bar) => (jobs.holds.get(bar)?.bars[0] ?? bar) === bar;
  const isWithin = (bar) => jobs.from[bar] < to && (jobs.finish[bar] > from || jobs.from[bar] >= from);
  const isOver = (bar) => now !== null && jobs.frozen[bar] && jobs.finish[bar] <= now;
  return element.jobs.filter((bar) => isWithin(bar) && isFirstBar(bar) && !isOver(bar)).sort((a, b) => jobs.from[a] - jobs.from[b] || a - b);
}

// An operator's work starts with the changeover. A machine has its changeover as a note.
const startOf = ({ jobs }, bar) => (jobs.holds.has(bar) ? jobs.from[bar] : jobs.start[bar]);

function workColumns(plan, dayOf, onJob) {
  const { jobs, clock, elements } = plan;
  const job = (bar) => jobAt(plan, bar);
  const at = (time, bar) => clock.within(time, dayOf(bar));
  const name = (bar) => (onJob ? link(jobs.id[bar], () => onJob(job(bar))) : jobs.id[bar]);
  const ready = (bar) => (jobs.waits[job(bar)] === null ? "" : at(jobs.start[job(bar)] - jobs.waits[job(bar)], bar));
  const next = (bar) => elements[jobs.next[job(bar)]]?.id.replace("(stock)", "Stock") ?? "";
  const lot = [
    ["Order", "id", (bar) => jobs.order[job(bar)] ?? (jobs.item[job(bar)] ? "Stock" : "")],
    ["Item", "id", (bar) => jobs.item[job(bar)] ?? ""],
    ["Quantity", "amount", (bar) => (jobs.quantity[job(bar)] === null ? "" : number(jobs.quantity[job(bar)]))],
  ];
  return [
    ["Start", "", (bar) => at(startOf(plan, bar), bar)],
    ["Finish", "", (bar) => at(jobs.finish[bar], bar)],
    ...(jobs.item ? lot : [["Product", "id", (bar) => plan.products[jobs.owner[bar]]?.id ?? ""]]),
    ["Job", "id", name],
    ["Parts ready", "", ready],
    ["Goes to", "id", next],
    ["Notes", "notes", (bar) => workNotes(plan, bar, (time) => at(time, bar))],
  ];
}

function workNotes(plan, bar, at) {
  const { jobs, elements, now } = plan;
  const job = jobAt(plan, bar);
  const hold = jobs.holds.get(bar);
  const own = [
    elements[jobs.element[bar]].units > 1 && `unit ${jobs.unit[bar]}`,
    jobs.loads.has(job) && `load ${jobs.loads.get(job).load}`,
    jobs.setup[job] > 0 && `changeover from ${at(jobs.from[job])}`,
    jobs.crews.has(job) && `with ${crewOf(plan, job)}`,
  ];
  const notes = [
    ...(hold ? [`${hold.for_setup ? "setup on" : "on"} ${placeOf(plan, job)}`, hold.units > 1 && `${hold.units} units`] : own),
    jobs.frozen[job] && now !== null && jobs.start[job] <= now && "under way",
    jobs.pinned[job] && "pinned",
    isInOvertime(plan, bar) && "overtime",
  ];
  return notes.filter(Boolean).join("; ");
}

// The table of these bars under a heading for each day. Work that began before `from` stands under that first day.
function workTable(plan, bars, from, { onJob, withBoxes } = {}) {
  const { clock, dated } = plan;
  const dayOf = (bar) => clock.day(Math.max(startOf(plan, bar), from));
  const columns = [...workColumns(plan, dayOf, onJob), ...(withBoxes ? [["Done", "box", () => ""]] : [])];
  return { columns, groupOf: dated ? (bar) => clock.date(dayOf(bar), true) : undefined };
}

class WorkLists {
  constructor(plan, onJob) {
    Object.assign(this, { plan, onJob });
    const { clock, dated } = plan;
    this.elements = plan.elements.filter(({ id, unlimited, jobs }) => jobs.length && !(unlimited && id.startsWith("(")));
    find("#work").hidden = !this.elements.length;
    if (!this.elements.length) return;
    const starts = this.elements.map((element) => plan.jobs.from[workOf(plan, element, -Infinity, Infinity)[0]] ?? plan.to);
    const first = Math.max(starts.reduce((a, b) => Math.min(a, b)), plan.now ?? -Infinity);
    const options = this.elements.map(({ id, index }) => node("option", { value: index }, id));
    for (const option of options) find("#work-element").append(option);
    find("#work-element").value = this.elements[Math.max(0, starts.findIndex((start) => start <= first))].index;
    if (dated) find("#work-from").value = clock.isoDate(first);
    for (const control of ["#work-from", "#work-days"]) find(control).closest("label").hidden = !dated;
    for (const control of ["#work-element", "#work-from", "#work-days"]) find(control).onchange = () => this.show();
    find("#print-list").onclick = () => this.print([this.element]);
    find("#print-lists").onclick = () => this.print(this.elements);
    this.show();
  }

  get element() {
    return this.plan.elements[find("#work-element").value];
  }

  get period() {
    const { clock, dated } = this.plan;
    if (!dated || !find("#work-from").value) return [-Infinity, Infinity];
    const from = clock.dayNamed(find("#work-from").value);
    const days = Number(find("#work-days").value);
    return [from, days ? clock.day(from + (days + 0.5) * DAY) : Infinity];
  }

  // Shows an element's list, from its first work if it has none in the days that are chosen.
  visit(element) {
    const { plan } = this;
    find("#work-element").value = element.index;
    const [first] = workOf(plan, element, -Infinity, Infinity);
    const isIdle = !workOf(plan, element, ...this.period).length;
    if (plan.dated && isIdle && first !== undefined) find("#work-from").value = plan.clock.isoDate(startOf(plan, first));
    this.show();
    find("#work").scrollIntoView({ block: "start" });
  }

  show() {
    const [from, to] = this.period;
    const bars = workOf(this.plan, this.element, from, to);
    const { columns, groupOf } = workTable(this.plan, bars, from, { onJob: this.onJob });
    showListing(find("#work .listing"), columns, bars, { groupOf, shown: 15 });
    find("#work .listing").hidden = !bars.length;
    say(find("#work .notice"), [!bars.length && `${this.element.id} has no work in these days.`, this.sequel(this.element, bars)]);
  }

  // What follows the last of these bars, or else the chosen days.
  sequel(element, bars) {
    const { plan } = this;
    const later = workOf(plan, element, this.period[0], Infinity).slice(bars.length);
    const first = later.length && plan.clock.date(startOf(plan, later[0]), true);
    return later.length > 0 && `The plan has ${count(later.length, "later job")} for ${element.id}, from ${first}.`;
  }

  // Prints only the sheets of these elements.
  print(elements) {
    this.printed = elements;
    print();
  }

  // The page must have its width for printing, as the sheets are measured.
  layOutSheets(isPrinting) {
    const elements = isPrinting ? (this.printed ?? this.elements) : [];
    document.body.classList.toggle("only-sheets", isPrinting && Boolean(this.printed));
    if (!isPrinting) this.printed = null;
    find("#sheets").replaceChildren();
    for (const element of elements) {
      const bars = workOf(this.plan, element, ...this.period);
      if (bars.length || elements.length === 1) this.addSheet(element, bars);
    }
  }

  addSheet(element, bars) {
    const { plan } = this;
    const { clock, now, title } = plan;
    const { columns, groupOf } = workTable(plan, bars, this.period[0], { withBoxes: true });
    const about = [title, now !== null && `Planned as of ${clock.moment(now)}`].filter(Boolean).join(" · ");
    const sheet = node("article", { className: "sheet" });
    const fill = (some) => {
      const closing = node("p", { className: "quiet" }, this.sequel(element, some) || "The plan has no later job here.");
      sheet.replaceChildren(node("h2", {}, element.id), node("p", { className: "quiet" }, about), tableOf(columns, some, groupOf), closing);
    };
    find("#sheets").append(sheet);
    if (!find("#one-sheet").checked) return fill(bars);
    fill(bars.slice(0, MOST_SHEET_ROWS));
    const top = sheet.getBoundingClientRect().top;
    const rows = [...sheet.querySelectorAll("tbody tr:not(.group)")];
    const fitting = rows.filter((row) => row.getBoundingClientRect().bottom - top <= SHEET_PIXELS).length;
    fill(bars.slice(0, wholeGroups(bars, fitting, groupOf)));
  }
}

// How many rows make whole groups within the first `most`. The first group is kept whole, however long it is.
function wholeGroups(rows, most, groupOf) {
  if (!groupOf || most >= rows.length) return Math.max(most, 1);
  const cut = rows.findIndex((row) => groupOf(row) === groupOf(rows[most]));
  return cut || rows.filter((row) => groupOf(row) === groupOf(rows[0])).length;
}

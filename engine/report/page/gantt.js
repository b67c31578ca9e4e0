// The Gantt chart: which time, which elements and which product it shows, and the controls that change them.

const MOST_ELEMENTS = 200;

class Gantt {
  picked = null;

  constructor(plan, onPick) {
    Object.assign(this, { plan, onPick });
    const margin = Math.max((plan.to - plan.from) * 0.012, plan.clock.shortest);
    this.limits = [plan.from - margin, plan.to + margin];
    this.range = this.limits;
    this.chart = new Chart(find("#gantt"), plan.clock, {
      corner: ["Element", plan.elements.some(({ units }) => units > 1) ? "Unit" : ""],
      describe: (point) => (point.data.name === "shading" ? this.describeShade(point) : this.describeBar(point.customdata)),
      onClick: (point) => this.click(point),
      onZoom: (from, to) => this.show(from, to),
    });
    const longest = plan.elements.reduce((most, { id }) => Math.max(most, id.length), 0);
    document.documentElement.style.setProperty("--longest-label", longest);
    prepareLanes(plan);
    this.connectControls();
    this.arrange();
  }

  connectControls() {
    const { plan } = this;
    const move = (share) => this.show(...this.range.map((edge) => edge + share * (this.range[1] - this.range[0])));
    find("#earlier").onclick = () => move(-0.5);
    find("#later").onclick = () => move(0.5);
    find("#zoom-in").onclick = () => this.zoom(0.5);
    find("#zoom-out").onclick = () => this.zoom(2);
    find("#whole").onclick = () => this.show(...this.limits);
    Object.assign(find("#filter"), { hidden: plan.elements.length <= 20, oninput: () => this.arrange() });
    find("#legend [data-key=job] span").textContent = `Job, coloured by ${plan.noun}`;
    find("#legend [data-key=late] span").textContent = `For a late ${plan.noun}`;
  }

  zoom(factor, centre = (this.range[0] + this.range[1]) / 2) {
    const half = (factor * (this.range[1] - this.range[0])) / 2;
    this.show(centre - half, centre + half);
  }

  // Shows this window of time, or the nearest one that lies within the plan.
  show(from, to) {
    const [first, last] = this.limits;
    const shortest = Math.max(this.plan.clock.shortest, 1e-12 * Math.max(-first, last));
    const length = Math.min(Math.max(to - from, shortest), last - first);
    const start = Math.min(Math.max((from + to - length) / 2, first), last - length);
    this.range = [start, start + length];
    this.draw();
  }

  // Shows a span with some room around it, and brings an element's row into view.
  bring(from, to, element) {
    this.show(from - 0.05 * (to - from), to + 0.05 * (to - from));
    this.chart.root.scrollTop = (this.chart.rows.find((lane) => lane.element === element)?.top ?? 0) - 60;
  }

  // The same, and scrolls the page to the chart.
  reveal(from, to, element) {
    this.bring(from, to, element);
    find("#schedule").scrollIntoView({ block: "start" });
  }

  // Shows a span with a bar for each of an element's jobs, whatever was folded or filtered.
  unfold(from, to, element) {
    element.open = element.tracks.length <= MOST_TRACKS;
    const isDrawn = element.index < MOST_ELEMENTS;
    if (!this.chart.rows.some((lane) => lane.element === element)) find("#filter").value = isDrawn ? "" : element.id;
    this.arrange();
    this.bring(from, to, element);
  }

  follow(product, jobs) {
    this.picked = product && { product, jobs: new Set(jobs.flatMap((job) => barsOf(this.plan, job))) };
    this.arrange();
  }

  arrange() {
    const wanted = find("#filter").value.trim().toLowerCase();
    const matching = this.plan.elements.filter(({ id }) => id.toLowerCase().includes(wanted));
    const used = new Set(Array.from(this.picked?.jobs ?? [], (job) => this.plan.jobs.element[job]));
    const narrowed = used.size && matching.length > MOST_ELEMENTS ? matching.filter(({ index }) => used.has(index)) : matching;
    const shown = narrowed.slice(0, MOST_ELEMENTS);
    const all = this.plan.elements.length;
    this.elementNote = shown.length < all && `Showing ${number(shown.length)} of ${count(all, "element")}; the filter chooses which.`;
    this.chart.setRows(lanesOf(shown, (element) => this.toggle(element)));
    this.draw();
  }

  toggle(element) {
    element.open = !element.open;
    this.arrange();
  }

  draw() {
    const { plan, picked } = this;
    const scene = new Scene(plan, this.chart, this.range, picked);
    const [closed, overtime] = [scene.closedShapes(), scene.overtimeShapes()];
    const shapes = [...closed, ...overtime];
    const due = picked ? [{ at: picked.product.due, label: "Due", kind: "due" }] : [];
    this.chart.draw(this.range, scene.traces(), { shapes, marks: [...nowMarks(plan), ...due] });
    const drawn = scene.bars.map(({ job }) => job);
    const keys = {
      job: drawn.some((job) => !scene.isFaded(job) && !(scene.productOf(job)?.lateness > 0)),
      late: drawn.some((job) => !scene.isFaded(job) && scene.productOf(job)?.lateness > 0),
      frozen: drawn.some((job) => plan.jobs.frozen[job] || plan.jobs.pinned[job]),
      changeover: drawn.some((job) => plan.jobs.setup[job] > 0),
      shade: scene.crowded || scene.folded,
      closed: closed.length > 0,
      overtime: overtime.length > 0,
    };
    for (const item of find("#legend").children) item.hidden = !keys[item.dataset.key];
    say(find("#detail"), [
      (scene.crowded || scene.folded) && "Less detail is shown.",
      scene.crowded && `With ${count(scene.inView, "job")} in view, shading stands for the bars: zoom in to see each job.`,
      scene.pickedCrowded && `The shading is that of the ${plan.noun} alone.`,
      scene.folded && "A row marked ▸ is shaded by how much of the element is in use: click its name to see its jobs.",
      this.elementNote,
      this.chart.scrolls && "Scroll the chart for more rows.",
    ]);
  }

  // The shading has two bands for each row.
  laneAt(point) {
    return this.chart.rows[point.pointIndex[0] >> 1];
  }

  click(point) {
    if (point.data.name !== "shading") {
      const product = this.plan.products[this.plan.jobs.owner[point.customdata]];
      return this.onPick(this.picked?.jobs.has(point.customdata) ? null : (product ?? null));
    }
    const lane = this.laneAt(point);
    if (lane.folded && lane.onToggle) lane.onToggle();
    else this.zoom(0.25, point.x);
  }

  describeShade(point) {
    const { element } = this.laneAt(point);
    const share = percent(point.z) + (element.unlimited ? " of its peak in view" : "");
    return [element.id, [["Around", this.plan.clock.moment(point.x)], ["In use", share]]];
  }

  // The bar of an operator or tool has the times in which the job holds it.
  describeBar(bar) {
    const { plan } = this;
    const { jobs, clock, elements } = plan;
    const hold = jobs.holds.get(bar);
    if (!hold) return this.describeJob(bar);
    return [
      jobs.id[bar],
      [
        [hold.for_setup ? "Set up by" : "Holds", elements[hold.element].id],
        ["From", clock.moment(jobs.from[bar])],
        ["Until", clock.moment(jobs.finish[bar])],
        ["On", placeOf(plan, hold.job)],
      ],
    ];
  }

  describeJob(job) {
    const { jobs, clock, noun } = this.plan;
    const served = productsOf(this.plan, job);
    const names = served.slice(0, 3).map(({ id }) => id).join(", ");
    return [
      jobs.id[job],
      [
        [capital(noun), served.length > 3 ? `${names} and ${number(served.length - 3)} more` : names],
        ["Late by", served[0]?.lateness > 0 && styled("late", clock.span(served[0].lateness))],
        ["Item", jobs.item?.[job] && `${number(jobs.quantity[job])} × ${jobs.item[job]}`],
        ["Element", placeOf(this.plan, job)],
        ["Load", loadOf(this.plan, job)],
        ["Holds", crewOf(this.plan, job)],
        ["Changeover", jobs.setup[job] > 0 && `from ${clock.moment(jobs.from[job])}`],
        ["Start", clock.moment(jobs.start[job]) + startNote(this.plan, job)],
        ["Finish", clock.moment(jobs.finish[job])],
        ["Work", clock.work(jobs.work[job])],
      ],
    ];
  }
}

const nowMarks = ({ now }) => (now === null ? [] : [{ at: now, label: "Now", kind: "now" }]);

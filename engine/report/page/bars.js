// What the Gantt chart draws for a window of time: a bar for each job, or shading where there are too many.

const MOST_BARS = 3000;
const SHADE_PIXELS = 4;
const LETTER_PIXELS = 6.4;
const LETTER_HEIGHT = 10;

class Scene {
  // `picked` is { product, jobs: Set } or null.
  constructor(plan, chart, [from, to], picked) {
    Object.assign(this, { plan, chart, from, to, picked, pixel: (to - from) / chart.width });
    this.colours = { late: themed("late-bar"), faded: themed("faded"), jobs: themed("jobs").split(" ") };
    this.closedSpans = new Map();
    const { jobs } = plan;
    const lanes = chart.rows.map((lane) => {
      const inView = lane.jobs.filter((job) => jobs.finish[job] >= from && jobs.from[job] <= to);
      return { ...lane, inView, followed: picked ? inView.filter((job) => picked.jobs.has(job)) : [] };
    });
    const total = (part) => lanes.reduce((sum, lane) => sum + part(lane).length, 0);
    this.inView = total((lane) => lane.inView);
    this.crowded = total((lane) => (lane.folded ? lane.followed : lane.inView)) > MOST_BARS;
    this.pickedCrowded = total((lane) => lane.followed) > MOST_BARS;
    this.folded = lanes.some((lane) => lane.folded);
    this.bars = lanes.flatMap((lane) => {
      const drawn = this.pickedCrowded ? [] : this.crowded || lane.folded ? lane.followed : lane.inView;
      return drawn.map((job) => ({ job, lane, ...bandOf(plan, job, lane) }));
    });
    this.shaded = lanes.map((lane) => (this.pickedCrowded ? lane.followed : this.crowded || lane.folded ? lane.inView : []));
  }

  traces() {
    const shading = this.crowded || this.folded ? [this.shading()] : [];
    return [...shading, this.changeovers(), this.jobs(), this.labels()];
  }

  isFaded(job) {
    return this.picked !== null && !this.picked.jobs.has(job);
  }

  productOf(job) {
    return this.picked?.jobs.has(job) ? this.picked.product : this.plan.products[this.plan.jobs.owner[job]];
  }

  colour(job) {
    const product = this.productOf(job);
    if (this.isFaded(job)) return this.colours.faded;
    if (product?.lateness > 0) return this.colours.late;
    return this.colours.jobs[this.picked || !product ? 0 : product.index % this.colours.jobs.length];
  }

  // No bar is too thin to see, and one that is wide enough gets an edge to part it from the next.
  barTrace(name, bars, starts, finishes, marker) {
    const base = bars.map(({ job }) => Math.max(starts[job], this.from - 9 * this.pixel));
    const least = (job) => (this.picked?.jobs.has(job) ? 3 : 1.5) * this.pixel;
    const x = bars.map(({ job }, index) => Math.max(Math.min(finishes[job], this.to + 9 * this.pixel) - base[index], least(job)));
    return {
      type: "bar",
      orientation: "h",
      name,
      base,
      x,
      y: bars.map(({ y }) => y),
      width: bars.map(({ width }) => width),
      customdata: bars.map(({ job }) => job),
      hoverinfo: "none",
      marker: { ...marker, line: { color: "#fff", width: x.map((length) => (length > 4 * this.pixel ? 0.7 : 0)) } },
    };
  }

  jobs() {
    const { start, finish, frozen, pinned } = this.plan.jobs;
    const color = this.bars.map(({ job }) => this.colour(job));
    const shape = this.bars.map(({ job }) => (frozen[job] || pinned[job] ? "/" : ""));
    const pattern = { shape, bgcolor: color, fgcolor: themed("ink"), fgopacity: 0.55, size: 5, solidity: 0.2 };
    return this.barTrace("jobs", this.bars, start, finish, shape.includes("/") ? { color, pattern } : { color });
  }

  changeovers() {
    const { from, start, setup } = this.plan.jobs;
    const bars = this.bars.filter(({ job }) => setup[job] > 0);
    const opacity = bars.map(({ job }) => (this.isFaded(job) ? 0.35 : 1));
    return this.barTrace("changeovers", bars, from, start, { color: themed("changeover"), opacity });
  }

  // A bar carries its job's name, or else its product's, where that fits in a stretch of open time.
  labels() {
    const labels = this.bars.flatMap(({ job, lane, y, width }) => {
      if (lane.folded || this.isFaded(job) || width < LETTER_HEIGHT) return [];
      const [from, to] = this.longestStretch(job, lane.element);
      const fits = (text) => text && text.length * LETTER_PIXELS + 6 < (to - from) / this.pixel;
      const text = [this.plan.jobs.id[job], this.productOf(job)?.id].find(fits);
      return text ? [{ x: (from + to) / 2, y, text: plotText(text) }] : [];
    });
    const [x, y, text] = ["x", "y", "text"].map((name) => labels.map((label) => label[name]));
    return { type: "scatter", mode: "text", name: "labels", x, y, text, hoverinfo: "skip", textfont: { color: "#0d1620" } };
  }

  longestStretch(job, element) {
    const [start, finish] = [Math.max(this.plan.jobs.start[job], this.from), Math.min(this.plan.jobs.finish[job], this.to)];
    let [best, opens] = [[start, start], start];
    for (const [from, to] of [...this.closed(element).filter(([a, b]) => b > start && a < finish), [finish, finish]]) {
      if (from - opens > best[1] - best[0]) best = [opens, from];
      opens = to;
    }
    return best;
  }

  // An element's closed spans that are in view and wide enough to see.
  closed({ hours, closed }) {
    const shows = ([from, to]) => to > this.from && from < this.to && to - from >= 2.5 * this.pixel;
    if (!this.closedSpans.has(hours)) this.closedSpans.set(hours, closed.filter(shows));
    return this.closedSpans.get(hours);
  }

  // Closed time lies over the bars, so a job that pauses shows through it faintly.
  closedShapes() {
    const boxes = this.chart.rows.flatMap(({ element, first, open, top, height }) => {
      const bottom = top + height * (open ? element.tracks.length : 1);
      const box = ([from, to]) => `M${Math.max(from, this.from)},${top}H${Math.min(to, this.to)}V${bottom}H${Math.max(from, this.from)}Z`;
      return first ? this.closed(element).map(box) : [];
    });
    const shape = { type: "path", name: "closed", path: boxes.join(""), fillcolor: themed("closed"), opacity: 0.82, line: { width: 0 } };
    return boxes.length ? [shape] : [];
  }

  // Overtime has a frame round it.
  overtimeShapes() {
    const boxes = this.chart.rows.flatMap(({ element, first, open, top, height }) => {
      const bottom = top + height * (open ? element.tracks.length : 1);
      const inView = first ? element.overtime.filter(([from, to]) => to > this.from && from < this.to) : [];
      return inView.map(([from, to]) => `M${Math.max(from, this.from)},${top + 1}H${Math.min(to, this.to)}V${bottom - 1}H${Math.max(from, this.from)}Z`);
    });
    return boxes.length ? [{ type: "path", name: "overtime", path: boxes.join(""), line: { color: themed("overtime"), width: 1.5 } }] : [];
  }

  // How much of each row is taken in each slice of time. An unlimited element is measured against its own peak.
  shading() {
    const { from: starts, finish: finishes } = this.plan.jobs;
    const slices = Math.ceil(this.chart.width / SHADE_PIXELS);
    const step = (this.to - this.from) / slices;
    const z = this.chart.rows.map(({ element, folded }, row) => {
      const taken = new Array(slices).fill(0);
      for (const job of this.shaded[row]) {
        const [from, to] = [Math.max(0, (starts[job] - this.from) / step), Math.min(slices, (finishes[job] - this.from) / step)];
        const weight = weightOf(this.plan, job);
        for (let slice = Math.floor(from); slice < to; slice++) taken[slice] += weight * (Math.min(to, slice + 1) - Math.max(from, slice));
      }
      const room = !folded ? 1 : element.unlimited ? Math.max(1, ...taken) : element.units;
      return taken.map((each) => (each > 0 ? Math.min(1, each / room) : null));
    });
    // Each row is a band between two empty strips, as high as a bar.
    const y = this.chart.rows.flatMap(({ top, height }) => [top + 2, top + height - 2]);
    const x = Array.from({ length: slices + 1 }, (_, slice) => this.from + slice * step);
    const bands = z.flatMap((row) => [row, row.map(() => null)]).slice(0, -1);
    return shadeTrace(x, y, bands, { name: "shading", opacity: this.picked && !this.pickedCrowded ? 0.22 : 1 });
  }
}

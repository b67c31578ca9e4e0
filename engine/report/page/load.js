// The load chart: how much of each element's open time is taken in each period, with the busiest element on top.

const FIGURE_PIXELS = 34; // A cell this wide carries its figure.

// Returns the function that draws it.
function showLoad(plan, picker) {
  const { clock, loaded, periods, dated } = plan;
  find("#load").hidden = !loaded.length || !periods.length;
  if (find("#load").hidden) return () => {};
  const cells = loaded.map(() => periods.map(() => null));
  for (const cell of plan.load) cells[cell.rank][cell.period] = cell;
  const days = periods[0].days;
  find("#load h2").textContent = `Load by element and ${dated && days === 1 ? "day" : "period"}`;
  const isClosed = (cell) => cell !== null && !cell.available;
  find("#load [data-key=closed]").hidden = !plan.load.some(isClosed);

  const chart = new Chart(find("#load .chart"), clock, {
    corner: ["Element", "Overall"],
    describe: ({ pointIndex: [rank, period] }) => [loaded[rank].id, describeLoad(plan, periods[period], cells[rank][period])],
    onClick: ({ pointIndex: [rank, period] }) => cursor.choose(rank, period),
  });
  const cursor = new CellCursor(plan, chart, (rank, period) => showCell(plan, picker, loaded[rank], periods[period], cells[rank][period]));
  const height = loaded.length <= 24 ? 26 : 18;
  chart.setRows(loaded.map(({ id, utilisation }) => ({ label: id, note: percent(utilisation), height, first: true })));
  const x = [...periods.map(({ start }) => start), periods.at(-1).finish];
  const grid = (value) => cells.map((row) => row.map(value));
  return () => {
    say(find("#load .notice"), [
      dated && days > 1 && `The plan is long, so each cell covers ${days} days.`,
      loaded.length < loaded[0].total && `Showing the ${number(loaded.length)} busiest of ${count(loaded[0].total, "element")}.`,
      chart.scrolls && "Scroll the chart for more rows.",
    ]);
    const cellPixels = chart.width / periods.length;
    const gaps = { xgap: cellPixels > 8 ? 1.5 : 0, ygap: 1.5 };
    const shares = grid((cell) => (cell?.available ? cell.busy / cell.available : null));
    const text = shares.map((row) => row.map((share) => (share ? percent(share) : "")));
    const written = cellPixels >= FIGURE_PIXELS ? { text, texttemplate: "%{text}", textfont: { size: 11 } } : {};
    const colorscale = [0, 1].map((at) => [at, themed("closed")]);
    chart.draw([x[0], x.at(-1)], [
      shadeTrace(x, chart.edges, grid((cell) => (isClosed(cell) ? 1 : null)), { name: "closed", colorscale, ...gaps }),
      shadeTrace(x, chart.edges, shares, { name: "load", ...gaps, ...written }),
    ], { grid: false });
    cursor.draw();
  };
}

// The frame round the chosen cell. The arrow keys move it.
class CellCursor {
  cell = null;

  constructor(plan, chart, onChoose) {
    Object.assign(this, { plan, chart, onChoose, frame: node("div", { className: "cursor", hidden: true }) });
    Object.assign(chart.plot, { tabIndex: 0, role: "application", ariaLabel: "Load by element. The arrow keys choose a cell." });
    chart.plot.onkeydown = (event) => this.press(event);
  }

  press(event) {
    const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Enter: [0, 0], " ": [0, 0] }[event.key];
    if (!step) return;
    event.preventDefault();
    const within = (index, list) => Math.min(Math.max(index, 0), list.length - 1);
    const [rank, period] = this.cell ? [this.cell.rank + step[0], this.cell.period + step[1]] : [0, 0];
    this.choose(within(rank, this.plan.loaded), within(period, this.plan.periods));
    this.frame.scrollIntoView({ block: "nearest" });
  }

  choose(rank, period) {
    this.cell = { rank, period };
    this.onChoose(rank, period);
    this.draw();
  }

  draw() {
    if (!this.cell) return;
    const { periods } = this.plan;
    const { start, finish } = periods[this.cell.period];
    const share = (time) => `${(100 * time) / (periods.at(-1).finish - periods[0].start)}%`;
    const { top, height } = this.chart.rows[this.cell.rank];
    Object.assign(this.frame.style, { left: share(start - periods[0].start), width: share(finish - start), top: `${top}px`, height: `${height}px` });
    this.frame.hidden = false;
    this.chart.plot.append(this.frame);
  }
}

// Lists an element's jobs of one period below the chart, and moves the schedule there.
function showCell(plan, picker, { id, element: index }, period, cell) {
  const element = plan.elements[index];
  const bars = element ? workOf(plan, element, period.start, period.finish) : [];
  const facts = describeLoad(plan, period, cell ?? {}).map(([name, value], place) => (place ? `${name.toLowerCase()} ${value}` : value));
  const { columns, groupOf } = workTable(plan, bars, period.start, { onJob: (job) => picker.visitJob(job) });
  if (element) {
    picker.pick(null);
    picker.gantt.unfold(period.start, period.finish, element);
  }
  find("#cell-jobs").hidden = false;
  find("#cell-jobs h3").textContent = [id, ...facts, count(bars.length, "job")].join(" · ");
  find("#cell-jobs .link").onclick = () => find("#schedule").scrollIntoView({ block: "start" });
  find("#cell-jobs .listing").hidden = !bars.length;
  showListing(find("#cell-jobs .listing"), columns, bars, { groupOf: period.days > 1 ? groupOf : undefined, shown: 30 });
  find("#cell-jobs h3").scrollIntoView({ block: "nearest" });
}

function describeLoad({ clock, dated }, { start, finish, days }, { busy, available }) {
  const when = !dated ? `${number(start)} to ${number(finish)}` : clock.date(start, true) + (days > 1 ? `, for ${days} days` : "");
  if (!available) return [["When", when], ["Open", "not at all"]];
  return [["When", when], ["Load", percent(busy / available)], ["Busy", clock.work(busy)], ["Open", clock.work(available)]];
}

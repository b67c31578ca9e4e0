// The load chart: how much of each element's open time is taken in each period, with the busiest element on top.

const FIGURE_PIXELS = 34; // A cell this wide carries its figure.

// Returns the function that draws it.
function showLoad(plan, gantt) {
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
    onClick: ({ pointIndex: [rank, period] }) => {
      gantt.reveal(periods[period].start, periods[period].finish, plan.elements[loaded[rank].element]);
    },
  });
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
  };
}

function describeLoad({ clock, dated }, { start, finish, days }, { busy, available }) {
  const when = !dated ? `${number(start)} to ${number(finish)}` : clock.date(start, true) + (days > 1 ? `, for ${days} days` : "");
  if (!available) return [["When", when], ["Open", "not at all"]];
  return [["When", when], ["Load", percent(busy / available)], ["Busy", clock.work(busy)], ["Open", clock.work(available)]];
}

// Stock over the plan: one item's balance as a chart, and the list of items, each with its balance in small.

const STOCK_CHART_PIXELS = 240;

// Returns the function that draws the chart.
function showStock(plan) {
  const { stock } = plan;
  find("#stock").hidden = !stock.length;
  if (!stock.length) return () => {};
  let [chosen] = stock;
  const choose = (row) => drawStock(plan, (chosen = row));
  const visit = (row) => {
    choose(row);
    find("#stock").scrollIntoView({ block: "start" });
  };
  const unheld = stock[0].total - stock.length;
  filterBy(find("#stock input"), stock, (row) => [row.item], (rows, isFiltered) => {
    const typed = find("#stock input").value.trim().toLowerCase();
    showListing(find("#stock .listing"), stockColumns(plan, visit).filter(Boolean), rows);
    say(find("#stock .notice"), [
      !rows.length && "No item matches the filter. An item that is only made and used up is not listed.",
      unheld > 0 && `The page has no room for ${count(unheld, "more item")}. To get them all, run: engine export stock_projection.csv`,
    ]);
    if (isFiltered && rows.length) choose(rows.find(({ item }) => item.toLowerCase() === typed) ?? rows[0]);
  });
  return () => choose(chosen);
}

// Each is [time, balance]. Where many movements are close together, the lowest balance and the last stand for them.
const balancesOf = ({ balances }) => JSON.parse(balances);

function drawStock({ clock }, row) {
  const plot = find("#stock .plot");
  const steps = balancesOf(row);
  const times = [row.first_at, ...steps.map(([time]) => time), row.last_at];
  const levels = [steps[0][0] > row.first_at ? 0 : steps[0][1], ...steps.map(([, level]) => level), steps.at(-1)[1]];
  const width = Math.max(10, plot.clientWidth);
  const range = [row.first_at, Math.max(row.last_at, row.first_at + clock.shortest)];
  const ticks = clock.ticks(...range, (1.5 * TICK_PIXELS * (range[1] - range[0])) / width);
  const label = ({ label, group }, index) => (group && group !== ticks[index - 1]?.group ? `${label}<br>${group}` : label);
  const safety = { type: "line", xref: "paper", x0: 0, x1: 1, y0: row.safety_stock, y1: row.safety_stock, line: { color: themed("tight"), dash: "dash", width: 1.5 } };
  const line = { shape: "hv", color: themed("accent"), width: 1.5 };
  const layout = {
    width,
    height: STOCK_CHART_PIXELS,
    margin: { l: 64, r: 24, t: 8, b: 40 },
    font: { family: getComputedStyle(plot).fontFamily, size: 12, color: themed("quiet") },
    xaxis: { range, fixedrange: true, zeroline: false, gridcolor: themed("grid"), tickangle: 0, tickvals: ticks.map(({ at }) => at), ticktext: ticks.map(label) },
    yaxis: { range: [0, 1.08 * (Math.max(row.safety_stock, ...levels) || 1)], fixedrange: true, gridcolor: themed("grid"), tickformat: ",~r" },
    shapes: row.safety_stock ? [safety] : [],
    hovermode: "x",
    showlegend: false,
  };
  const withSafety = row.safety_stock ? `. The dashed line is its safety stock of ${number(row.safety_stock)}.` : "";
  find("#stock h3").textContent = `Balance of ${row.item}${row.unit ? `, in ${row.unit}` : ""}${withSafety}`;
  const isNew = !plot.on;
  const trace = { type: "scatter", mode: "lines", x: times, y: levels, line, fill: "tozeroy", fillcolor: themed("shade-low"), hoverinfo: "none" };
  Plotly.react(plot, [trace], layout, { displayModeBar: false });
  if (!isNew) return;
  const describe = ({ event, points: [{ x, y }] }) => showTooltip(event, clock.moment(x), [["Balance", number(y)]]);
  plot.on("plotly_hover", describe);
  plot.on("plotly_click", describe);
  plot.on("plotly_unhover", hideTooltip);
}

function stockColumns({ stock }, onItem) {
  const amount = (heading, name) => [heading, "amount", (row) => (row[name] ? number(row[name]) : "")];
  const isLow = (row) => row.lowest < row.safety_stock;
  const withSafety = stock.some((row) => row.safety_stock > 0);
  return [
    ["Item", "id", (row) => link(row.item, () => onItem(row))],
    stock.some((row) => row.unit) && ["Unit", "", (row) => row.unit ?? ""],
    amount("On hand", "on_hand"),
    stock.some((row) => row.receipts) && amount("On order", "receipts"),
    amount("To buy or make", "planned"),
    amount("Used", "used"),
    ["Left", "amount", (row) => number(row.left_over)],
    withSafety && amount("Safety stock", "safety_stock"),
    withSafety && ["Lowest", "amount", (row) => (isLow(row) ? styled("tight", number(row.lowest)) : number(row.lowest))],
    ["Balance over the plan", "", balanceChart],
  ];
}

// Its width is 100 for the whole plan, and its height is 1 at the item's highest balance.
function balanceChart(row) {
  const { first_at, last_at, safety_stock } = row;
  const steps = balancesOf(row).map(([time, level]) => [(100 * (time - first_at)) / (last_at - first_at || 1), level]);
  const top = Math.max(safety_stock, ...steps.map(([, level]) => level)) || 1;
  const drawn = (tag, attributes) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  };
  const chart = drawn("svg", { class: "balance", viewBox: "0 0 100 1", preserveAspectRatio: "none", "aria-hidden": true });
  chart.append(drawn("path", { d: `M0 1${steps.map(([period, level]) => `H${period}V${1 - level / top}`).join("")}H100V1` }));
  const safe = 1 - safety_stock / top;
  if (safety_stock) chart.append(drawn("line", { x1: 0, x2: 100, y1: safe, y2: safe }));
  return chart;
}

// The list of items, each with its balance over the plan as a small chart.

function stockColumns({ stock }) {
  const amount = (heading, name) => [heading, "amount", (row) => (row[name] ? number(row[name]) : "")];
  const isLow = (row) => row.lowest < row.safety_stock;
  const withSafety = stock.some((row) => row.safety_stock > 0);
  return [
    ["Item", "id", (row) => row.item],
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

// Its width is 100 periods, and its height is 1 at the item's highest balance.
function balanceChart({ changes, safety_stock }) {
  let balance = 0;
  const steps = JSON.parse(changes).map(([period, change]) => [period, (balance += change)]);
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

// What the plan has chosen to save lateness, and the rules of a process plant: waits, stays, co-products and crews.

function showProcess(plan, picker) {
  const { clock } = plan;
  const toJob = (name) => (row) => (row.job === null ? row[name] : link(row[name], () => picker.visitJob(row.job)));
  const fill = (section, rows, table, columns) => {
    find(section).hidden = !rows.length;
    showListing(find(`${section} .listing`), columns, rows, { total: rows[0]?.total, shown: 5, rest: `The table ${table} has the rest.` });
  };
  const span = (length) => (length ? clock.span(length) : "None");

  const chosen = { buy: () => "Buy, and do not make", route: (row) => `Take the route ${row.route}`, "part shipment": () => "Ship ahead of the rest" };
  const forWhom = (row) => (row.saved_order_id && row.saved_order_id !== row.order_id ? `, for ${row.saved_order_id}` : "");
  fill("#chosen", plan.choices ?? [], "choices", [
    ["By", "", (row) => clock.moment(row.start)],
    ["What", "", (row) => chosen[row.choice](row)],
    ["Item", "id", toJob("item")],
    ["Quantity", "amount", (row) => number(row.quantity)],
    ["Order", "id", (row) => row.order_id],
    ["Lateness saved", "", (row) => span(row.saved) + forWhom(row)],
  ]);

  fill("#waits", plan.max_lags, "network", [
    ["Finishes", "", (row) => clock.moment(row.finish)],
    ["Job", "id", toJob("id")],
    ["Next job", "id", (row) => row.later_id],
    ["Wait", "amount", (row) => (row.wait > row.max_lag ? styled("late", `${span(row.wait)}: too long`) : span(row.wait))],
    ["Longest allowed", "amount", (row) => span(row.max_lag)],
  ]);

  fill("#stays", plan.stays, "resource_use", [
    ["Taken", "", (row) => clock.moment(row.start)],
    ["Free again", "", (row) => clock.moment(row.finish)],
    ["Element", "id", (row) => row.element],
    ["From job", "id", toJob("id")],
    ["Until the end of", "id", (row) => row.until_job],
  ]);

  fill("#co-products", plan.co_products ?? [], "co_product_lots", [
    ["There at", "", (row) => clock.moment(row.finish)],
    ["Item", "id", (row) => row.item],
    ["Quantity", "amount", (row) => number(row.quantity)],
    ["Used in this plan", "amount", (row) => number(row.used)],
    ["From the lot", "id", toJob("id")],
  ]);

  fill("#crews", plan.crews, "crew_hours", [
    ["Element", "id", (row) => row.element],
    ["Shifts with at least", "amount", (row) => count(row.crew_size, "unit")],
    ["Share of its open hours", "amount", (row) => `${Math.round(100 * row.share_of_hours)}%`],
    ["Jobs that work in those shifts", "amount", (row) => number(row.jobs)],
  ]);
}

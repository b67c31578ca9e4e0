// The lists: what has changed, what is late, unsure or on a later choice, what to launch and buy next, and what is delivered when.

const CLEARLY_BELOW = 0.05; // A chance so far below the target puts a product on the list of the least sure.

function showLists(plan, picker) {
  const { clock, noun, target, totals, products, launches, purchases } = plan;
  const moment = (heading, name) => [heading, "", (row) => clock.moment(row[name])];
  const toJob = (heading, name) => [heading, "id", (row) => (row.job === null ? row[name] : link(row[name], () => picker.visitJob(row.job)))];
  const text = (heading, name) => [heading, "id", (row) => row[name]];
  const quantity = ["Quantity", "amount", (row) => number(row.quantity)];
  const fill = (section, columns, rows, total, shown) => {
    find(section).hidden = !rows.length;
    showListing(find(`${section} .listing`), columns.filter(Boolean), rows, { total, shown });
  };

  const product = [capital(noun), "id", (row) => link(row.id, () => picker.visit(row))];
  const late = products.filter(({ lateness }) => lateness > 0);
  const priority = late.some((row) => row.priority !== null) && ["Priority", "", (row) => `${row.priority ?? ""}`];
  const weight = late.some((row) => row.late_weight !== 1) && ["Late weight", "amount", (row) => number(row.late_weight)];
  const lateBy = ["Late by", "amount", (row) => styled("late", clock.span(row.lateness))];
  find("#late h2").textContent = `Late ${noun}s`;
  fill("#late", [product, priority, weight, moment("Due", "due"), moment("Finishes", "finish"), lateBy], late, totals.late_products, 5);

  const odds = ["Chance", "amount", (row) => chance(row.chance)];
  const result = ["Margin", "amount", (row) => outcome(plan, row)];
  const unsure = products.filter((row) => target && row.chance < target - CLEARLY_BELOW && !row.for_stock && !(row.lateness > 0));
  fill("#unsure", [product, moment("Due", "due"), result, odds], unsure.toSorted((a, b) => a.chance - b.chance), unsure.length, 5);

  const changed = [capital(noun), "id", (row) => link(products[row.product].id, () => picker.visit(products[row.product]))];
  const before = ["Was to finish", "", (row) => (row.previous_finish === null ? "" : clock.moment(row.previous_finish))];
  const change = ["Change", "", (row) => styled(["recovered", "less late"].includes(row.change) ? "good" : "late", row.change)];
  fill("#changes", [changed, change, before, moment("Finishes", "finish")], plan.changes, plan.changes.length, 5);

  const launched = noun === "order" ? [toJob("Item", "item"), quantity, ["For order", "id", (row) => row.order_id ?? "Stock"]] : [toJob("Job", "id"), text("Element", "element")];
  fill("#launch", [moment("Start", "start"), ...launched], launches, launches[0]?.total);

  const choices = plan.later_choices;
  const role = choices.some((row) => row.role !== null) && ["Role", "id", (row) => row.role ?? ""];
  const chosen = [moment("Start", "start"), toJob("Job", "id"), role, text("Has", "element"), text("First choice", "first_choice")];
  fill("#choices", chosen, choices, choices[0]?.total, 5);

  const actBy = ["By", "", (row) => (row.overdue ? styled("late", "Now: overdue") : clock.moment(row.start))];
  const action = ["Action", "", (row) => capital(row.action)];
  const amount = ["Quantity", "amount", (row) => inUnit(row.quantity, row.unit)];
  const needed = ["Needed", "", (row) => (row.need === null ? "Not needed" : clock.date(row.need))];
  const expected = purchases.some((row) => row.expected !== null) && ["Expected", "", (row) => (row.expected === null ? "" : clock.date(row.expected))];
  const forOrders = ["For orders", "id", (row) => row.order_ids ?? (row.action === "order" ? "Stock" : "")];
  fill("#buy", [actBy, action, toJob("Item", "item"), amount, needed, expected, forOrders], purchases, purchases[0]?.total);
  fill("#stock", stockColumns(plan), plan.stock, plan.stock[0]?.total);

  const byFinish = products.filter((row) => !row.for_stock).toSorted((a, b) => a.finish - b.finish || a.index - b.index);
  fill("#deliveries", [moment("Finishes", "finish"), product, purchases.length && moment("Due", "due"), result, target && odds], byFinish, totals.products);
}

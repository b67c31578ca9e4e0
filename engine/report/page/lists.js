// The lists: what has changed, what is late, unsure or on a later choice, what to launch next, and what is delivered when.

const CLEARLY_BELOW = 0.05; // A chance so far below the target puts a product on the list of the least sure.
const CAUSES = {
  queue: (element) => `Queue for ${element}`,
  receipt: (item) => `Receipt of ${item}`,
  purchase: (item) => `Purchase of ${item}`,
  "lead time": (item) => `Lead time of ${item}`,
  pin: (job) => `Pin of ${job}`,
  closure: (element) => `Closure of ${element}`,
  "past due": () => "Was due before now",
  "own work": () => "Too little time for its work",
};

function showLists(plan, picker) {
  const { clock, noun, target, totals, products, launches, purchases } = plan;
  const moment = (heading, name) => [heading, "", (row) => clock.moment(row[name])];
  const toJob = (heading, name) => [heading, "id", (row) => (row.job === null ? row[name] : link(row[name], () => picker.visitJob(row.job)))];
  const text = (heading, name) => [heading, "id", (row) => row[name]];
  const quantity = ["Quantity", "amount", (row) => number(row.quantity)];
  const fill = (section, columns, rows, total, shown, printed) => {
    const rest = "The plan's tables have the rest.";
    find(section).hidden = !rows.length;
    showListing(find(`${section} .listing`), columns.filter(Boolean), rows, { total, shown, printed, rest });
  };

  const product = [capital(noun), "id", (row) => link(row.id, () => picker.visit(row))];
  const late = products.filter(({ lateness }) => lateness > 0);
  const priority = late.some((row) => row.priority !== null) && ["Priority", "", (row) => `${row.priority ?? ""}`];
  const weight = late.some((row) => row.late_weight !== 1) && ["Late weight", "amount", (row) => number(row.late_weight)];
  const lateBy = ["Late by", "amount", (row) => styled("late", clock.span(row.lateness))];
  const cause = late.some((row) => row.cause) && ["Main cause", "id", (row) => CAUSES[row.cause]?.(row.cause_id) ?? ""];
  find("#late h2").textContent = `Late ${noun}s`;
  fill("#late", [product, priority, weight, moment("Due", "due"), moment("Finishes", "finish"), lateBy, cause], late, totals.late_products, 5);

  const odds = ["Chance", "amount", (row) => chance(row.chance)];
  const result = ["Margin", "amount", (row) => outcome(plan, row)];
  const unsure = products.filter((row) => target && row.chance < target - CLEARLY_BELOW && !row.for_stock && !(row.lateness > 0));
  fill("#unsure", [product, moment("Due", "due"), result, odds], unsure.toSorted((a, b) => a.chance - b.chance), unsure.length, 5);

  const changed = [capital(noun), "id", (row) => link(products[row.product].id, () => picker.visit(products[row.product]))];
  const before = ["Was to finish", "", (row) => (row.previous_finish === null ? "" : clock.moment(row.previous_finish))];
  const change = ["Change", "", (row) => styled(["recovered", "less late"].includes(row.change) ? "good" : "late", row.change)];
  const line = plan.changes.some((row) => row.line) && ["Line", "id", (row) => row.line ?? ""];
  const delay = (lateness) => (lateness ? clock.span(lateness) : "on time");
  const delays = ["Late by", "amount", (row) => [row.previous_lateness, row.lateness].filter((each) => each !== null).map(delay).join(" → ")];
  fill("#changes", [changed, line, change, moment("Due", "due"), before, moment("Finishes", "finish"), delays], plan.changes, plan.changes.length, 5);

  const launched = noun === "order" ? [toJob("Item", "item"), quantity, ["For order", "id", (row) => row.order_id ?? "Stock"]] : [toJob("Job", "id"), text("Element", "element")];
  const inFirstWeek = plan.dated ? launches.filter(({ start }) => start < clock.day(launches[0].start) + 7 * DAY).length : undefined;
  fill("#launch", [moment("Start", "start"), ...launched], launches, launches[0]?.total, 10, inFirstWeek);

  const choices = plan.later_choices;
  const role = choices.some((row) => row.role !== null) && ["Role", "id", (row) => row.role ?? ""];
  const chosen = [moment("Start", "start"), toJob("Job", "id"), role, text("Has", "element"), text("First choice", "first_choice")];
  fill("#choices", chosen, choices, choices[0]?.total, 5);

  const byFinish = products.filter((row) => !row.for_stock).toSorted((a, b) => a.finish - b.finish || a.index - b.index);
  fill("#deliveries", [moment("Finishes", "finish"), product, purchases.length && moment("Due", "due"), result, target && odds], byFinish, totals.products);
}

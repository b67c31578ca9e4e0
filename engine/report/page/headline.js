// The top of the page: the verdict, the figures, and what the page has no room for.

function showHeadline(plan) {
  const { totals, clock, noun, title, now, timezone } = plan;
  const late = totals.late_products;
  document.title = title ? `Production plan · ${title}` : "Production plan";
  find("#name").textContent = title ? ` · ${title}` : "";
  find("#verdict").replaceChildren(
    late ? styled("late", `${number(late)} of ${count(totals.products, noun)} will be late`) : "Every due date is met",
  );
  find("#period").textContent = [
    `${count(totals.jobs, "job")} on ${count(totals.elements, "element")}`,
    now !== null && `planned as of ${clock.moment(now)}`,
    timezone && `times in ${timezone}`,
  ].filter(Boolean).join(" · ");
  const card = ([name, value, note]) => node("div", {}, node("dt", {}, name), node("dd", {}, value), node("dd", {}, note));
  find("#figures").replaceChildren(...figures(plan).filter(Boolean).map(card));
  say(find("#omissions"), omissions(plan));
  find("#origin").textContent = `Planned by engine ${totals.engine_version}. Charts by plotly.js, under the MIT licence.`;
}

// Each is [name, value, note].
function figures({ totals, clock, noun, dated, target, products, jobs, loaded, purchases, later_choices }) {
  const onTime = totals.products - totals.late_products;
  const when = (name, time) => [name, clock.date(time, true), dated ? `at ${clock.parts(time).time}` : ""];
  const [busiest] = loaded;
  const overdue = purchases[0]?.total_overdue;
  const tight = products.filter((row) => row.short_by > 0 && !(row.lateness > 0)).length;
  const kept = jobs.change?.filter((change) => change === "kept").length;
  const isWeighted = totals.weighted_lateness !== null && totals.weighted_lateness !== totals.total_lateness;
  const onLaterChoice = later_choices[0]?.total_jobs;
  return [
    [`${capital(noun)}s on time`, `${number(onTime)} of ${number(totals.products)}`, totals.products ? percent(onTime / totals.products) : ""],
    target && ["On time in the shop", `about ${percent(totals.on_time_chance)}`, `the target is ${number(100 * target)}%`],
    totals.late_products && ["Worst delay", styled("late", clock.span(products[0].lateness)), `${clock.span(totals.total_lateness)} in total`],
    isWeighted && ["Weighted lateness", styled("late", clock.span(totals.weighted_lateness)), "each delay times its weight"],
    overdue && ["Overdue purchases", styled("late", number(overdue)), `of ${count(purchases[0].total, "action")} for the buyer`],
    tight && ["Short of safety time", styled("tight", number(tight)), "on time, with less margin"],
    jobs.change && ["Jobs kept in place", `${number(kept)} of ${number(jobs.count)}`, "from the previous plan"],
    totals.total_changeover && ["Changeovers", clock.work(totals.total_changeover), "of working time in total"],
    onLaterChoice && ["On a later choice", number(onLaterChoice), `of ${count(totals.jobs, "job")}`],
    when("First start", totals.first_start),
    when("Last finish", totals.last_finish),
    busiest?.utilisation > 0 && ["Busiest element", `${percent(busiest.utilisation)} used`, busiest.id],
  ];
}

function omissions({ totals, jobs, products, clock, noun }) {
  const sentences = [
    jobs.count < totals.jobs &&
      `The schedule holds the first ${number(jobs.count)} of ${count(totals.jobs, "job")}, up to ${clock.moment(totals.held_last_start)}.`,
    products.length < totals.products && `The lists hold the ${number(products.length)} most urgent of ${count(totals.products, noun)}.`,
  ];
  return sentences.some(Boolean) ? ["This plan is too large for one page.", ...sentences, "The figures and the load cover all of it."] : [];
}

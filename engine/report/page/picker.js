// Picking a product: the search box, which also finds elements and jobs, the line that sums the product up, and the table of its jobs.

const MOST_MATCHES = 8;

class Picker {
  constructor(plan) {
    this.plan = plan;
    this.gantt = new Gantt(plan, (product) => this.pick(product));
    this.workLists = new WorkLists(plan, (job) => this.visitJob(job));
    const label = `Find ${plan.noun === "order" ? "an order" : "a product"}, job, machine or operator`;
    this.input = Object.assign(find("#search"), { placeholder: label, ariaLabel: label });
    this.input.oninput = this.input.onfocus = () => this.offer(this.search(this.input.value));
    this.input.onblur = () => this.offer(null);
    this.input.onkeydown = (event) => this.press(event);
    find("#clear").onclick = () => this.pick(null);
  }

  // Products and elements whose name holds the text, an exact match first, and then jobs.
  search(typed) {
    const { products, jobs } = this.plan;
    const text = typed.trim().toLowerCase();
    const elements = text ? this.workLists.elements : [];
    const holdsText = ({ id }) => id.toLowerCase().includes(text);
    const named = [...elements.filter(holdsText).slice(0, MOST_MATCHES / 2), ...products.filter(holdsText)];
    const exact = [...products, ...elements].filter(({ id }) => id.toLowerCase() === text);
    const matches = [...new Set([...exact, ...named.slice(0, MOST_MATCHES)])].slice(0, MOST_MATCHES).map((found) => {
      if (elements.includes(found)) return { name: found.id, note: styled("quiet", "work list"), choose: () => this.workLists.visit(found) };
      return { name: found.id, note: found.lateness > 0 ? outcome(this.plan, found) : "", choose: () => this.visit(found) };
    });
    for (let job = 0; text && job < jobs.count && matches.length < MOST_MATCHES; job++) {
      if (!jobs.id[job].toLowerCase().includes(text)) continue;
      matches.push({ name: jobs.id[job], note: styled("quiet", "job"), choose: () => this.visitJob(job) });
    }
    return matches;
  }

  // Lists the matches under the search box; null closes the list.
  offer(matches, active = 0) {
    Object.assign(this, { matches, active });
    const items = (matches ?? []).map((match, index) => {
      const properties = { id: `match-${index}`, role: "option", ariaSelected: String(index === active) };
      return node("li", { ...properties, onmousedown: () => this.choose(match) }, match.name, node("small", {}, match.note));
    });
    find("#matches").replaceChildren(...(items.length ? items : [node("li", { className: "quiet" }, "Nothing has that name")]));
    find("#matches").hidden = !matches;
    this.input.ariaExpanded = String(Boolean(matches));
    this.input.setAttribute("aria-activedescendant", items[active]?.id ?? "");
  }

  press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") return this.input.blur();
    if (!this.matches?.length) return;
    if (event.key === "Enter") this.choose(this.matches[this.active]);
    if (!step) return;
    event.preventDefault();
    this.offer(this.matches, (this.active + step + this.matches.length) % this.matches.length);
  }

  choose(match) {
    this.input.value = "";
    this.input.blur();
    match.choose();
  }

  // Picks a product and moves the chart to it.
  visit(product) {
    const { jobs, elements } = this.plan;
    const [first] = this.pick(product);
    const from = Math.min(jobs.from[first] ?? product.finish, product.due);
    this.gantt.reveal(from, Math.max(product.last_finish, product.due), elements[jobs.element[first]]);
  }

  // Moves the chart to a job, within the product that is picked if the job serves it.
  visitJob(job) {
    const { jobs, elements, products } = this.plan;
    if (!this.gantt.picked?.jobs.has(job)) this.pick(products[jobs.owner[job]] ?? null);
    const room = 2 * (jobs.finish[job] - jobs.from[job]) || (this.plan.to - this.plan.from) / 50;
    this.gantt.reveal(jobs.from[job] - room, jobs.finish[job] + room, elements[jobs.element[job]]);
  }

  // Marks a product's jobs and returns them; null clears the mark.
  pick(product) {
    const jobs = product ? jobsOf(this.plan, product) : [];
    find("#picked").hidden = find("#picked-jobs").hidden = !product;
    if (product) this.describe(product, jobs);
    this.gantt.follow(product, jobs);
    return jobs;
  }

  describe(product, its) {
    const { plan } = this;
    const { jobs, clock } = plan;
    const dates = ` · due ${clock.moment(product.due)} · finishes ${clock.moment(product.finish)} · `;
    const which = product.deliveries > 1 ? ` (the ${product.lateness > 0 ? "worst" : "last"} of ${product.deliveries} deliveries)` : "";
    const odds = plan.target ? ` · ${chance(product.chance)} chance of being on time` : "";
    find("#picked p").replaceChildren(node("strong", {}, product.id), dates, outcome(plan, product), which, odds);
    const held = its.length < product.jobs ? `${number(its.length)} of the ` : "";
    find("#picked-jobs h3").textContent = `${held}${count(product.jobs, "job")} for ${product.id}`;
    const columns = [
      ["Job", "id", (job) => link(jobs.id[job], () => this.visitJob(job))],
      ["Element", "id", (job) => placeOf(plan, job)],
      ...(jobs.crews.size ? [["Holds", "id", (job) => crewOf(plan, job)]] : []),
      ["Start", "", (job) => clock.moment(jobs.start[job]) + startNote(plan, job)],
      ["Finish", "", (job) => clock.moment(jobs.finish[job])],
      ["Work", "amount", (job) => clock.work(jobs.work[job])],
    ];
    showListing(find("#picked-jobs .listing"), columns, its);
  }
}

function outcome({ clock }, { lateness, margin, short_by }) {
  if (lateness > 0) return styled("late", `${clock.span(lateness)} late`);
  const spare = margin > 0 ? `${clock.span(margin)} early` : "on time";
  return short_by > 0 ? styled("tight", `${spare}, ${clock.span(short_by)} short of its safety time`) : styled("good", spare);
}

// A Plotly plot of rows against time. Its row labels, axis and tooltips are HTML, so they stay in view and stay text.

const TICK_PIXELS = 52;
const GROUP_PIXELS = 110;

// Plotly reads tags and entities in the text that it draws.
const plotText = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

// A heat map of shares from 0 to 1, between the edges `x` and `y`.
function shadeTrace(x, y, z, more) {
  const colorscale = [[0, themed("shade-low")], [0.5, themed("shade-middle")], [1, themed("shade-high")]];
  return { type: "heatmap", x, y, z, zmin: 0, zmax: 1, colorscale, showscale: false, hoverongaps: false, hoverinfo: "none", ...more };
}

// Gives each row its `top`, and returns the edges of all.
function stack(rows) {
  let top = 0;
  for (const row of rows) [row.top, top] = [top, top + row.height];
  return [...rows.map((row) => row.top), top];
}

class Chart {
  // `describe(point)` gives a tooltip's title and facts. `onZoom`, if given, lets the user drag out a range.
  constructor(root, clock, { corner, describe, onClick, onZoom }) {
    Object.assign(this, { root, clock, describe, onClick, onZoom });
    [this.axis, this.labels, this.plot] = ["axis", "labels", "plot"].map((className) => node("div", { className }));
    const heading = node("div", { className: "corner" }, ...corner.map((text) => node("span", {}, text)));
    root.replaceChildren(heading, this.axis, this.labels, this.plot);
  }

  get width() {
    return Math.max(10, this.axis.clientWidth);
  }

  get scrolls() {
    return this.root.scrollHeight > this.root.clientHeight + 1;
  }

  // A row is { label, note, height, first, open, onToggle }. The width is known only after this, as it may add a scroll bar.
  setRows(rows) {
    this.rows = rows;
    this.edges = stack(rows);
    this.labels.replaceChildren(...rows.map(rowLabel));
    this.plot.style.height = `${this.edges.at(-1)}px`;
  }

  // A mark is { at, label, kind }: a line down the chart with a flag on the axis.
  draw(range, traces, { shapes = [], marks = [], grid = true } = {}) {
    const height = Math.max(10, this.edges.at(-1));
    const ticks = this.clock.ticks(...range, (TICK_PIXELS * (range[1] - range[0])) / this.width);
    const inView = marks.filter(({ at }) => at >= range[0] && at <= range[1]);
    const rules = this.rows.filter((row) => row.first && row.top).map(({ top }) => `M0,${top + 0.5}H1`);
    const lines = [
      grid && rules.length && { type: "path", xref: "paper", path: rules.join(""), line: { color: themed("rule"), width: 0.6 } },
      ...inView.map(({ at, kind }) => {
        const line = { color: themed(kind === "due" ? "late" : "ink"), width: 1.5 };
        return { type: "line", x0: at, x1: at, y0: 0, y1: height, line };
      }),
    ];
    const bare = { type: "linear", showticklabels: false, zeroline: false };
    const layout = {
      width: this.width,
      height,
      margin: { l: 0, r: 0, t: 0, b: 0 },
      font: { family: getComputedStyle(this.root).fontFamily, size: 11, color: themed("ink") },
      xaxis: { ...bare, range: [...range], fixedrange: !this.onZoom, showgrid: grid, gridcolor: themed("grid"), tickvals: ticks.map(({ at }) => at) },
      yaxis: { ...bare, range: [height, 0], fixedrange: true, showgrid: false },
      shapes: [...shapes, ...lines.filter(Boolean)],
      barmode: "overlay",
      hovermode: "closest",
      dragmode: this.onZoom && !matchMedia("(pointer: coarse)").matches ? "zoom" : false, // a finger must still scroll
      showlegend: false,
    };
    const isNew = !this.plot.on;
    hideTooltip();
    this.drawAxis(range, ticks, inView);
    Plotly.react(this.plot, traces, layout, { displayModeBar: false, showTips: false, doubleClick: false, showAxisDragHandles: false });
    if (isNew) this.listen();
  }

  drawAxis([from, to], ticks, marks) {
    const x = (at) => ((at - from) / (to - from)) * this.width;
    const put = (className, at, text) => node("span", { className, style: { left: `${x(at)}px` } }, text);
    const flags = marks.map((mark) => {
      const crowded = x(mark.at) > this.width - 40 || marks.some(({ at }) => at > mark.at && x(at) - x(mark.at) < 40);
      return { ...mark, crowded, left: x(mark.at) - (crowded ? 38 : 0) };
    });
    const clear = ({ at }) => x(at) < this.width - 36 && flags.every(({ left }) => Math.abs(x(at) - left) > 40);
    const groups = ticks.filter((tick, index) => tick.group && tick.group !== ticks[index - 1]?.group);
    const room = (index) => (groups[index + 1] ? x(groups[index + 1].at) : this.width) - x(groups[index].at);
    const fits = ({ group }, index) => room(index) > Math.min(GROUP_PIXELS, 7.5 * group.length);
    this.axis.replaceChildren(
      ...ticks.filter(clear).map(({ at, label }) => put("tick", at, label)),
      ...groups.filter(fits).map(({ at, group }) => put("group", at, group)),
      ...flags.map(({ at, label, kind, crowded }) => put(`mark ${kind} ${crowded ? "before" : ""}`, at, label)),
    );
  }

  listen() {
    this.plot.on("plotly_hover", ({ event, points }) => showTooltip(event, ...this.describe(points[0])));
    this.plot.on("plotly_unhover", hideTooltip);
    this.plot.addEventListener("pointerdown", ({ pointerType }) => (this.isTouched = pointerType !== "mouse"), { capture: true });
    this.plot.on("plotly_click", ({ event, points: [point] }) => {
      const details = this.describe(point);
      this.onClick(point);
      if (this.isTouched) showTooltipAfterTap(event.changedTouches?.[0] ?? event, ...details);
    });
    this.plot.on("plotly_relayout", (change) => {
      if ("xaxis.range[0]" in change) this.onZoom(change["xaxis.range[0]"], change["xaxis.range[1]"]);
    });
  }
}

function rowLabel({ label = "", note = "", height, first, open, onToggle }) {
  const properties = { className: first ? "first" : "", title: label, style: { height: `${height}px` } };
  if (onToggle) Object.assign(properties, { onclick: onToggle, ariaExpanded: String(open) });
  return node(onToggle ? "button" : "div", properties, node("span", {}, label), node("small", {}, note));
}

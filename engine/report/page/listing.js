// A table that grows on request, and is whole on paper.

const MOST_PRINTED = 2000; // rows of one table
const LONGEST_UNBROKEN = 16; // letters of an id
const listings = new Map(); // For each table's place on the page, the function that shows so many of its rows.

// A column is [heading, class, row => text or node]. Rows with one `groupOf(row)` stand under that heading.
function tableOf(columns, rows, groupOf) {
  const head = node("tr", {}, ...columns.map(([heading, className]) => node("th", { className }, heading)));
  const lines = rows.flatMap((row, index) => {
    const line = node("tr", {}, ...columns.map(([, className, cell]) => node("td", { className }, cell(row))));
    for (const cell of line.children) cell.classList.toggle("short", cell.textContent.length <= LONGEST_UNBROKEN);
    const group = groupOf?.(row);
    if (!group || (index && group === groupOf(rows[index - 1]))) return [line];
    return [node("tr", { className: "group" }, node("th", { colSpan: columns.length, scope: "rowgroup" }, group)), line];
  });
  const body = node("tbody");
  for (const line of lines) body.append(line);
  return node("table", {}, node("thead", {}, head), body);
}

// `total` counts the rows that the page does not hold too, and `rest` says where those are. No group is cut in two.
function showListing(root, columns, rows, { total = rows.length, shown = 10, printed = MOST_PRINTED, groupOf, rest = "" } = {}) {
  const show = (wanted) => {
    let end = rows.length <= wanted + 3 ? rows.length : wanted;
    while (groupOf && end < rows.length && groupOf(rows[end]) === groupOf(rows[end - 1])) end++;
    root.replaceChildren(tableOf(columns, rows.slice(0, end), groupOf));
    if (end === total) return;
    const more = link("Show more", () => show((shown = end + Math.min(4 * end, 1000))));
    root.append(node("p", {}, `The first ${number(end)} of ${number(total)}. `, end < rows.length ? more : rest));
  };
  listings.set(root, (isPrinting) => show(isPrinting ? Math.max(shown, printed) : shown));
  show(shown);
}

// Calls `show` with the rows that have every typed word in one of their `texts`.
function filterBy(input, rows, texts, show) {
  input.oninput = () => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (row) => words.every((word) => texts(row).some((text) => text?.toLowerCase().includes(word)));
    show(rows.filter(matches), words.length > 0);
  };
  input.oninput();
}

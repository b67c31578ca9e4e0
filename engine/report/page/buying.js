// The buyer's list, by whole weeks.

function showBuyersList(plan, picker) {
  const { clock, dated, purchases } = plan;
  find("#buy").hidden = !purchases.length;
  if (!purchases.length) return;
  const hasExpected = purchases.some((row) => row.expected !== null);
  const columns = [
    ["By", "", (row) => (row.overdue ? styled("late", "Now: overdue") : clock.moment(row.start))],
    ["Action", "", (row) => capital(row.action)],
    ["Item", "id", (row) => (row.job === null ? row.item : link(row.item, () => picker.visitJob(row.job)))],
    ["Quantity", "amount", (row) => inUnit(row.quantity, row.unit)],
    ["Needed", "", (row) => (row.need === null ? "Not needed" : clock.date(row.need))],
    ...(hasExpected ? [["Expected", "", (row) => (row.expected === null ? "" : clock.date(row.expected))]] : []),
    ["For orders", "id", (row) => row.order_ids ?? (row.action === "order" ? "Stock" : "")],
  ];
  const groupOf = dated ? (row) => (row.overdue ? "Overdue" : `Week of ${clock.date(row.week, true)}`) : undefined;
  const later = purchases[0].total - purchases.length;
  const whereLater = `The page has no room for ${count(later, "later action")}. To get them all, run: engine export actions.csv`;
  filterBy(find("#buy input"), purchases, (row) => [row.item, row.action, row.order_ids], (rows) => {
    showListing(find("#buy .listing"), columns, rows, { groupOf });
    say(find("#buy .notice"), [!rows.length && "No action matches the filter.", later > 0 && whereLater]);
  });
}

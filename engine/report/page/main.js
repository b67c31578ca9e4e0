// Opens the plan and lays out the page.

function showReport(plan) {
  find("main").hidden = false;
  showHeadline(plan);
  const picker = new Picker(plan);
  showLists(plan, picker);
  showDecisions(plan, picker);
  showProcess(plan, picker);
  showBuyersList(plan, picker);
  const drawBalance = showStock(plan);
  const drawLoad = showLoad(plan, picker);
  const redraw = () => {
    picker.gantt.draw();
    drawLoad();
    drawBalance();
  };
  let width = find("main").clientWidth;
  const refit = () => {
    if (width === find("main").clientWidth || !find("main").clientWidth) return;
    width = find("main").clientWidth;
    redraw();
  };
  redraw(); // The page may have gained a scroll bar since the first chart was drawn.
  new ResizeObserver(() => requestAnimationFrame(refit)).observe(find("main"));
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      const isPrinting = event === "beforeprint";
      document.body.classList.toggle("printing", isPrinting);
      for (const show of listings.values()) show(isPrinting);
      picker.workLists.layOutSheets(isPrinting);
      refit();
    });
  }
  addEventListener("scroll", hideTooltip, { capture: true });
  find("#status").remove();
}

showReport(await readPlan());

// Opens the plan and lays out the page.

function showReport(plan) {
  find("main").hidden = false;
  showHeadline(plan);
  const picker = new Picker(plan);
  showLists(plan, picker);
  const drawLoad = showLoad(plan, picker.gantt);
  const redraw = () => {
    picker.gantt.draw();
    drawLoad();
  };
  let width = find("main").clientWidth;
  const refit = () => {
    if (width === find("main").clientWidth) return;
    width = find("main").clientWidth;
    redraw();
  };
  redraw(); // The page may have gained a scroll bar since the first chart was drawn.
  new ResizeObserver(() => requestAnimationFrame(refit)).observe(find("main"));
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      document.body.classList.toggle("printing", event === "beforeprint");
      refit();
    });
  }
  addEventListener("scroll", hideTooltip, { capture: true });
  find("#status").remove();
}

showReport(await readPlan());

// Brings up the evidence for what the user clicks on a study's page.
// pages/common/study_page/evidence.py says when Dash calls `focus`.
window.dash_clientside = window.dash_clientside || {};

(function () {
  // Returns the focus that a click names: in a button's id, as a table row's id, or as a chart point's custom data.
  function clickedFocus() {
    const { triggered, triggered_id: sourceId } = window.dash_clientside.callback_context;
    const click = triggered[0]?.value;
    if (!click) return undefined;
    return sourceId?.["focuses-button"] ?? click.rowId ?? click.points?.[0]?.customdata;
  }

  // Sets the tab or a pick, whose id is the one that `control_id` makes in pages/common/address.py.
  function setControl(study, name, defaultValue, value) {
    window.dash_clientside.set_props({ parameters: `${study}-focus`, name, default: defaultValue }, { value });
  }

  function focus() {
    const focusKey = clickedFocus();
    const page = document.querySelector(".study");
    if (typeof focusKey !== "string" || !page) return;

    const { study, firstTab, focusTab } = page.dataset;
    const openTabIgnoresFocus = document.getElementById(`${study}-pick-focus`).hidden;
    if (openTabIgnoresFocus) setControl(study, "tab", firstTab, focusTab);
    setControl(study, "focus", "", focusKey);
    document.getElementById(`${study}-evidence-card`).scrollIntoView({ behavior: "smooth" });
  }

  window.dash_clientside.evidence = { focus };

  // Plotly reports an animation that the user paused as a promise rejected without a reason. That is no error.
  window.addEventListener("unhandledrejection", (event) => {
    if (event.reason === undefined && document.querySelector(".slider-container")) event.preventDefault();
  });
})();

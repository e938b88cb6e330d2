// Keeps the address in step with the controls, so that a link shares a view.
window.dash_clientside = window.dash_clientside || {};

(function () {
  const isEmpty = (value) => value === null || value === undefined || value === "";

  function withParameters(parameters, search) {
    const query = new URLSearchParams(search);
    for (const [name, value] of Object.entries(parameters)) {
      if (isEmpty(value)) query.delete(name);
      else query.set(name, value);
    }
    const text = query.toString();
    return window.location.pathname + (text ? "?" + text : "");
  }

  // Dash does not see the address follow the controls, so it takes a link back to where the page began for no change.
  let drawnAt = null;
  window.addEventListener("_dashprivate_pushstate", () => {
    if (drawnAt === window.location.href) window.location.reload();
    drawnAt = null;
  });

  window.dash_clientside.view = {
    // Controls to their store and to the address, without loading the page again.
    remember(values, ids, stored) {
      const changes = {};
      ids.forEach((id, place) => {
        const text = isEmpty(values[place]) ? "" : [].concat(values[place]).join("\n");
        changes[id.name] = text === id.default ? "" : text;
      });
      if (Object.entries(changes).every(([name, text]) => text === (stored[name] ?? ""))) {
        return window.dash_clientside.no_update;
      }
      drawnAt ??= window.location.href;
      window.history.replaceState(null, "", withParameters(changes, window.location.search));
      return { ...stored, ...changes };
    },

    // Another site starts afresh; another period keeps the options.
    navigate(site, from, to, shown) {
      if (site && site !== shown.site) return withParameters({ site }, "");
      const same = (shown.from ?? "") === (from ?? "") && (shown.to ?? "") === (to ?? "");
      return same ? window.dash_clientside.no_update : withParameters({ site, from, to }, window.location.search);
    },

    // A table row or a point on a chart that names a focus.
    focus() {
      const { triggered, triggered_id: source } = window.dash_clientside.callback_context;
      const clicked = triggered[0]?.value;
      const target = (clicked && source?.["focuses-button"]) ?? clicked?.rowId ?? clicked?.points?.[0]?.customdata;
      const page = document.querySelector(".study")?.dataset;
      if (typeof target !== "string" || !page) return;
      const set = (name, initial, value) =>
        window.dash_clientside.set_props({ parameters: `${page.study}-focus`, name, default: initial }, { value });
      if (document.getElementById(`${page.study}-pick-focus`).hidden) set("tab", page.firstTab, page.focusTab);
      set("focus", "", target);
      document.getElementById(`${page.study}-evidence-card`).scrollIntoView({ behavior: "smooth" });
    },
  };

  // Plotly reports an animation that the user paused as a promise rejected without a reason.
  window.addEventListener("unhandledrejection", (event) => {
    if (event.reason === undefined && document.querySelector(".slider-container")) event.preventDefault();
  });

  // Enter on a table cell does what a click does.
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches?.(".grid.clickable .ag-cell")) event.target.click();
  });
})();

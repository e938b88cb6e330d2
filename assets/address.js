// Keeps the address in step with the controls, so that a link shares a view.
// pages/common/address.py and pages/common/frame.py say when Dash calls these functions.
window.dash_clientside = window.dash_clientside || {};

(function () {
  function isEmpty(value) {
    return value === null || value === undefined || value === "";
  }

  // Returns this page's address with the parameters laid over those in `search`. An empty one is removed.
  function addressWith(parameters, search) {
    const query = new URLSearchParams(search);
    for (const [name, value] of Object.entries(parameters)) {
      if (isEmpty(value)) query.delete(name);
      else query.set(name, value);
    }
    const queryText = query.toString();
    return window.location.pathname + (queryText ? "?" + queryText : "");
  }

  // Returns a control's value as the address holds it: a list has one entry on each line.
  function asText(value) {
    if (isEmpty(value)) return "";
    return Array.isArray(value) ? value.join("\n") : String(value);
  }

  // Dash does not notice when `remember` changes the address. A link back to the address at which the page was drawn
  // would look like no change to it and do nothing, so the page is loaded again instead.
  let addressWhenDrawn = null;
  window.addEventListener("_dashprivate_pushstate", () => {
    if (addressWhenDrawn === window.location.href) window.location.reload();
    addressWhenDrawn = null;
  });

  // Writes the controls' values to the address without loading the page again, and returns their store's new data.
  function remember(values, controlIds, stored) {
    const parameters = {};
    controlIds.forEach((id, index) => {
      const text = asText(values[index]);
      parameters[id.name] = text === id.default ? "" : text;
    });
    const isUnchanged = Object.entries(parameters).every(([name, text]) => text === (stored[name] ?? ""));
    if (isUnchanged) return window.dash_clientside.no_update;

    addressWhenDrawn ??= window.location.href;
    window.history.replaceState(null, "", addressWith(parameters, window.location.search));
    return { ...stored, ...parameters };
  }

  // Returns the address to go to for the header's controls. Another site starts afresh; another period keeps the options.
  function navigate(site, from, to, onShow) {
    if (site && site !== onShow.site) return addressWith({ site }, "");
    const isSamePeriod = (onShow.from ?? "") === (from ?? "") && (onShow.to ?? "") === (to ?? "");
    if (isSamePeriod) return window.dash_clientside.no_update;
    return addressWith({ site, from, to }, window.location.search);
  }

  window.dash_clientside.address = { remember, navigate };
})();

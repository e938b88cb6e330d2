// Dash leaves a page waiting for ever when a callback gets no answer. This says so, and offers a way on.
(function () {
  const fetchFromServer = window.fetch;

  function lost(text) {
    if (document.getElementById("connection-lost")) return;
    const banner = Object.assign(document.createElement("div"), { id: "connection-lost", role: "alert", textContent: text });
    banner.append(Object.assign(document.createElement("button"), { textContent: "Reload", onclick: () => location.reload() }));
    document.body.append(banner);
  }

  window.fetch = async (resource, options) => {
    if (!String(resource).includes("_dash-")) return fetchFromServer(resource, options);
    const silent = "The server did not answer. Nothing that was stored is lost.";
    const response = await fetchFromServer(resource, options).catch((error) => {
      // Leaving a page also breaks off its requests; then this timer never fires.
      setTimeout(() => lost(silent), 300);
      throw error;
    });
    if (response.status === 401) location.reload();
    else if (response.status === 400 || response.status === 403) lost(await response.clone().text());
    else if (response.status >= 500) lost(silent);
    return response;
  };
})();

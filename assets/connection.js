// Dash leaves a page waiting for ever when a callback gets no answer. This says so in a banner, and offers to reload.
(function () {
  const NO_ANSWER = "The server did not answer. Nothing that was stored is lost.";
  // Leaving a page also breaks off its requests. The page is gone before this time is up, so no banner flashes.
  const BANNER_DELAY_MILLISECONDS = 300;
  const browserFetch = window.fetch;

  function showBanner(text) {
    if (document.getElementById("connection-lost")) return;
    const button = document.createElement("button");
    button.textContent = "Reload";
    button.onclick = () => location.reload();

    const banner = document.createElement("div");
    banner.id = "connection-lost";
    banner.role = "alert";
    banner.append(text, button);
    document.body.append(banner);
  }

  window.fetch = async (resource, options) => {
    const isFromDash = String(resource).includes("_dash-");
    if (!isFromDash) return browserFetch(resource, options);

    let response;
    try {
      response = await browserFetch(resource, options);
    } catch (error) {
      setTimeout(() => showBanner(NO_ANSWER), BANNER_DELAY_MILLISECONDS);
      throw error;
    }
    if (response.status === 401) {
      location.reload(); // The user is no longer signed in, and this leads to the form.
    } else if (response.status === 400 || response.status === 403) {
      showBanner(await response.clone().text());
    } else if (response.status >= 500) {
      showBanner(NO_ANSWER);
    }
    return response;
  };
})();

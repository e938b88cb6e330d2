// Streams files to the upload route, and then tells pages/data/upload.py of the batch.
// Dash's own upload would send them through a callback as base64.
(function () {
  class UploadCancelled extends Error {}

  let isUploading = false;

  function dropZone() {
    return document.getElementById("upload-zone");
  }

  // Does nothing if the user has left the data page in the meantime.
  function setProps(id, props) {
    if (dropZone()) window.dash_clientside.set_props(id, props);
  }

  // A text of null hides the bar.
  function showProgress(share, text) {
    setProps("upload-sending", { hidden: text === null });
    setProps("upload-bar", { value: 100 * share });
    setProps("upload-doing", { children: text ?? "" });
  }

  function newBatchId() {
    const bytes = crypto.getRandomValues(new Uint8Array(16));
    return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  }

  // The dashboard explains a refusal in plain text. Anything else comes from a proxy in front of it.
  function refusalMessage(request) {
    const isPlainText = (request.getResponseHeader("Content-Type") ?? "").startsWith("text/plain");
    if (isPlainText) return request.responseText;
    return `The server refused it (status ${request.status}). Tell its administrator.`;
  }

  // Uses XMLHttpRequest, because fetch does not report an upload's progress.
  function send(url, file, onProgress) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      const cancelButton = document.getElementById("upload-cancel");
      if (cancelButton) cancelButton.onclick = () => request.abort();
      request.open("PUT", url);
      request.upload.onprogress = (event) => onProgress(event.loaded);
      request.onload = () => {
        if (request.status < 300) resolve();
        else reject(new Error(refusalMessage(request)));
      };
      request.onerror = () => reject(new Error("The connection broke, or this is a folder. Try the file again."));
      request.onabort = () => reject(new UploadCancelled());
      request.send(file);
    });
  }

  // Sends the files one by one, and returns the name and message of each that did not arrive.
  async function sendAll(files, batchUrl, limitBytes) {
    const totalBytes = files.reduce((sum, file) => sum + file.size, 0) || 1;
    const failed = [];
    let doneBytes = 0;
    for (const [index, file] of files.entries()) {
      const activity = `Sending ${file.name} (${index + 1} of ${files.length})`;
      const onProgress = (sentBytes) => showProgress((doneBytes + sentBytes) / totalBytes, activity);
      onProgress(0);
      try {
        if (file.size > limitBytes) {
          throw new Error(`It is larger than the limit of ${limitBytes / 2 ** 20} MB. Split it by year or by turbine.`);
        }
        await send(`${batchUrl}/${index}?name=${encodeURIComponent(file.name)}`, file, onProgress);
      } catch (error) {
        if (error instanceof UploadCancelled) throw error;
        failed.push({ name: file.name, message: error.message });
      }
      doneBytes += file.size;
    }
    return failed;
  }

  async function upload(files) {
    const zone = dropZone();
    if (isUploading || !zone || !files.length) return;
    isUploading = true;
    const { url, site, limit } = zone.dataset;
    const batch = newBatchId();
    try {
      const failed = await sendAll(files, `${url}/${batch}`, Number(limit));
      const anyArrived = failed.length < files.length;
      setProps("upload-batch", { data: { site, batch: anyArrived ? batch : null, failed } });
    } catch (error) {
      if (!(error instanceof UploadCancelled)) throw error;
    } finally {
      isUploading = false;
      showProgress(0, null);
    }
  }

  // Dash has no plain file input, so this one lives outside its tree. A click on the drop zone opens it.
  const fileInput = document.createElement("input");
  Object.assign(fileInput, { id: "upload-input", type: "file", multiple: true, hidden: true });
  document.body.append(fileInput);
  fileInput.addEventListener("change", () => {
    upload([...fileInput.files]);
    fileInput.value = ""; // So that the same file can be chosen again.
  });
  document.addEventListener("click", (event) => {
    if (event.target.closest?.("#upload-zone")) fileInput.click();
  });

  // Files may be dropped anywhere on the data page.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      const zone = dropZone();
      if (!zone || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") upload([...event.dataTransfer.files]);
    });
  }
})();

// Under --watch, the page follows the compiler.
/* exported follow */

/**
 * The compiler's status script calls this.
 * @param {[string, string]} status the version of the last good compile, and the errors of a later one
 */
function follow([version, errors]) {
  if (version && version !== document.body.dataset.version) {
    location.reload();
  }
  const banner = document.getElementById("stale") || document.body.appendChild(document.createElement("pre"));
  banner.id = "stale";
  banner.hidden = !errors;
  banner.textContent = errors && `This chip is from before the last save, which has an error.\n\n${errors}`;
}

const statusScript = document.body.dataset.status;
if (statusScript) {
  setInterval(() => {
    const script = document.head.appendChild(document.createElement("script"));
    script.onload = script.onerror = () => script.remove();
    script.src = `${encodeURIComponent(statusScript)}?${Date.now()}`;
  }, 400);
}

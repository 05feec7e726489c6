/* global byId, html, link, factTable, members, Camera, Picture, Player, offerPlateMap */

/** @type {Scene} */
const scene = JSON.parse(byId("scene").textContent || "");
const picture = new Picture(scene);
const player = new Player(scene, picture);
const camera = new Camera(scene);

/** @param {Source | undefined} source */
function quoteSource(source) {
  return source ? [html("p", source.place), html("code", source.text)] : [];
}

/** @param {{part?: Part, net?: Net, port?: Port}} chosen */
function select(chosen) {
  const { part, net, port } = chosen;
  const panel = byId("selection");
  picture.light(chosen);
  byId("answer").classList.toggle("given", Boolean(part || net || port));
  if (port && port.feeds) {
    panel.replaceChildren(html("h2", `control port ${port.name}`), factTable([["feeds", port.feeds]]));
  } else if (net) {
    const names = [...new Set(net.valves.map(valve => valve.name))];
    panel.replaceChildren(html("h2", `${net.layer} line ${net.name}`), factTable([["valves", names.join(", ")]]));
  } else if (part) {
    panel.replaceChildren(html("h2", `${part.kind} ${part.name}`), factTable(part.facts), ...quoteSource(part.source));
  } else if (port) {
    panel.replaceChildren(html("h2", `${port.layer} port ${port.name}`));
  } else {
    const hint = html("p", "Click a module or a control inlet. Drag or use the arrow keys to pan, and scroll or pinch to zoom.");
    hint.className = "hint";
    panel.replaceChildren(hint);
  }
}

/** On a phone, the lists lie below the picture. */
function scrollToPicture() {
  picture.canvas.scrollIntoView({ block: "nearest" });
}

function listErrors() {
  byId("errors").hidden = scene.errors.length === 0;
  for (const { message, places, source } of scene.errors) {
    const show = () => {
      camera.show(places[0]);
      scrollToPicture();
    };
    byId("errors").append(html("p", places.length ? link(message, show) : message), ...quoteSource(source));
  }
}

/**
 * @param {string} id
 * @param {string[][]} rows Each starts with the name of what it selects.
 */
function listNamed(id, rows) {
  byId(id).hidden = rows.length === 0;
  byId(id).append(html("table", ...rows.map(([name, ...cells]) => {
    const choose = () => {
      const chosen = picture.find(name);
      const box = picture.boxOf(chosen);
      select(chosen);
      if (box) camera.reveal(box);
      byId("selection").scrollIntoView({ block: "nearest" });
      scrollToPicture();
    };
    return html("tr", html("td", link(name, choose)), ...cells.map(cell => html("td", cell)));
  })));
}

/** Finds the steps of a netlist that open a way from one port to another. */
function offerRoutes() {
  const flows = scene.steps.flatMap((step, index) => step.flows.map(flow => ({ flow, position: index + 1 })));
  const [from, to] = ["from", "to"].map(id => /** @type {HTMLSelectElement} */ (byId(id)));
  const lastOf = (/** @type {number[]} */ flow) => flow[flow.length - 1];
  const offer = (/** @type {HTMLSelectElement} */ menu, /** @type {number[]} */ stops) =>
    menu.append(new Option("\u2026", ""), ...[...new Set(stops)].sort((a, b) => a - b).map(stop => new Option(scene.stops[stop], String(stop))));
  byId("route").hidden = flows.length === 0;
  offer(from, flows.map(({ flow }) => flow[0]));
  offer(to, flows.map(({ flow }) => lastOf(flow)));
  /** The position that the menus stand for. Once the player leaves it, they are cleared. */
  let picked = 0;
  player.onMove = () => {
    if (player.position === picked) return;
    from.value = to.value = "";
    byId("paths").replaceChildren();
  };
  const pick = (/** @type {number} */ position) => player.go(picked = position);
  from.onchange = to.onchange = () => {
    const found = flows.filter(({ flow }) => String(flow[0]) === from.value && String(lastOf(flow)) === to.value);
    const setting = html("p");
    setting.id = "setting";
    const open = (/** @type {number} */ position) => {
      pick(position);
      const closed = members(scene.steps[position - 1].closed).map(net => scene.nets[net]).filter(net => net.layer === "control");
      const names = closed.map(net => net.name).join(", ") || "nothing";
      setting.textContent = scene.layers.some(layer => layer.name === "select")
        ? `Through the multiplexer, pressurise the channels ${names}. The program lists the slices for step ${position}.`
        : `Pressurise ${names}.`;
    };
    if (found.length) open(found[0].position);
    else pick(0);
    if (!found.length && from.value && to.value) setting.textContent = "The program has no path between these two.";
    byId("paths").replaceChildren(setting, ...found.slice(0, 20).map(({ flow, position }) => html("p", link(player.describe(flow), () => open(position)))));
  };
}

/** @type {Record<string, () => void>} */
const keys = {
  ArrowLeft: () => camera.pan(-60, 0),
  ArrowRight: () => camera.pan(60, 0),
  ArrowUp: () => camera.pan(0, -60),
  ArrowDown: () => camera.pan(0, 60),
  "+": () => camera.zoom(1.5),
  "=": () => camera.zoom(1.5),
  "-": () => camera.zoom(1 / 1.5),
  "0": () => camera.fit(),
  r: () => camera.setMeasuring(!camera.isMeasuring),
  " ": () => player.toggle(),
  ",": () => player.go(player.position - 1),
  ".": () => player.go(player.position + 1),
  Escape: () => {
    camera.setMeasuring(false);
    select({});
  },
};
/** Space presses a button that was reached with Tab, but not one that was merely clicked last. */
let hasTabbed = false;
addEventListener("focusin", event => (hasTabbed = /** @type {Element} */ (event.target).matches(":focus-visible")));
addEventListener("pointerdown", () => (hasTabbed = false));
document.onkeydown = event => {
  // A control that has the focus keeps its own keys.
  const target = /** @type {Element} */ (event.target);
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const isOwn = key.startsWith("Arrow") ? target.matches("select, #slider")
    : key === " " ? target.matches(hasTabbed ? "select, button, [type=checkbox]" : "select") : key === "r" && target.matches("select");
  if (isOwn || event.ctrlKey || event.metaKey || event.altKey || !(key in keys)) return;
  event.preventDefault();
  keys[key]();
};
picture.canvas.addEventListener("click", event => {
  if (!camera.hasDragged && !camera.isMeasuring) select(picture.meaningAt(event) || {});
});
byId("dismiss").onclick = () => select({});

select({});
listErrors();
offerRoutes();
if (scene.plate) offerPlateMap(scene.plate, picture);
byId("figures").hidden = scene.figures.length === 0;
byId("figures").append(factTable(scene.figures));
const portNames = new Set(scene.ports.map(port => port.name));
listNamed("ports", scene.ports.map(({ name, role, at: [x, y] }) => [name, role, `${(x / 1000).toFixed(1)}, ${(-y / 1000).toFixed(1)} mm`]));
listNamed("modules", scene.parts.filter(part => part.box && !portNames.has(part.name)).map(part => [part.name, part.kind]));

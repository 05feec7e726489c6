/* exported Picture */
/* global byId, html, svg */

/** The mask, with what can be pointed at. */
class Picture {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.canvas = byId("canvas");
    /** @type {WeakMap<EventTarget, {tip: string, part?: Part, net?: Net}>} */
    this.meanings = new WeakMap();
    /** @type {Map<Part | Port, Element>} */
    this.targets = new Map();
    /** @type {Record<string, Element>} */
    this.layers = {};
    /** @type {MouseEvent | null} Where the tip belongs. */
    this.pointer = null;

    this.rect(this.canvas, scene.die, "die");
    for (const area of scene.clearings) this.rect(this.canvas, area, "clearing");
    for (const part of scene.parts) {
      if (part.opaque && part.box) this.rect(this.canvas, part.box, "box");
    }
    const below = svg(this.canvas, "g");
    for (const { name, path } of scene.layers) {
      this.addLayer(name);
      svg(this.layers[name], "path", { class: name, d: path });
    }
    this.fluids = svg(this.layers.flow || below, "g");
    for (const part of scene.parts) this.addPart(part, this.layers.flow || below);
    this.nets = scene.nets.map(net => /** @type {SVGGElement} */ (this.addNet(net)));
    for (const port of scene.ports) this.addPort(port);
    this.addLayer("labels");
    for (const { text, at: [x, y], size, upright } of scene.labels) {
      const label = svg(this.layers.labels, "text", { x, y, "font-size": size });
      if (upright) label.setAttribute("transform", `rotate(-90 ${x} ${y})`);
      label.textContent = text;
    }
    for (const [cx, cy] of scene.errors.flatMap(error => error.places)) {
      const r = Math.max(scene.die[2], scene.die[3]) / 50;
      for (const style of ["halo", "fault"]) svg(this.canvas, "circle", { class: style, cx, cy, r });
    }
    this.canvas.addEventListener("pointermove", event => this.showTip(event.buttons ? null : event));
    this.canvas.addEventListener("pointerleave", () => this.showTip(null));
    // A finger cannot hover, so its tip comes with a tap and stays.
    this.canvas.addEventListener("click", event => this.showTip(event));
  }

  /**
   * @param {Element} parent
   * @param {Rect} box
   * @param {string} style
   */
  rect(parent, [x, y, width, height], style) {
    return svg(parent, "rect", { class: style, x, y, width, height });
  }

  /** @param {string} name */
  addLayer(name) {
    const group = this.layers[name] = svg(this.canvas, "g", { id: `layer-${name}` });
    const box = /** @type {HTMLInputElement} */ (html("input"));
    // On Back or a reload, a browser would restore a control without an event, and so without the picture.
    Object.assign(box, { type: "checkbox", checked: true, name, autocomplete: "off" });
    box.style.accentColor = `var(--${name}, #555)`;
    box.onchange = () => group.setAttribute("display", box.checked ? "inline" : "none");
    byId("layers").append(html("label", box, ` ${name}`));
  }

  /**
   * @param {Part} part
   * @param {Element} parent
   */
  addPart(part, parent) {
    const target = part.box ? this.rect(parent, part.box, "target area") : svg(parent, "path", { class: "target line", d: part.line || "" });
    this.meanings.set(target, { tip: `${part.kind} ${part.name}`, part });
    this.targets.set(part, target);
  }

  /** @param {Net} net */
  addNet(net) {
    const group = svg(this.layers[net.layer] || this.canvas, "g", { "data-net": net.name });
    const meaning = { tip: `${net.layer} line ${net.name}`, net };
    if (net.outline) this.meanings.set(svg(group, "path", { class: "outline", d: net.outline }), meaning);
    this.meanings.set(svg(group, "path", { class: "wire", d: net.wires }), meaning);
    for (const { name, box } of net.valves) {
      this.meanings.set(this.rect(group, box, "valve"), { tip: `valve ${name}, on ${net.name}`, net });
    }
    return group;
  }

  /** @param {Port} port */
  addPort(port) {
    const { name, layer, at: [cx, cy], role } = port;
    const parent = this.layers[layer] || this.canvas;
    svg(parent, "circle", { class: "hole", cx, cy, r: 0.6 * this.scene.radius });
    const target = svg(parent, "circle", { class: "target", "data-port": name, cx, cy, r: this.scene.radius });
    this.meanings.set(target, { tip: `${role} ${name}`, ...this.find(name) });
    this.targets.set(port, target);
  }

  /** @param {string} name */
  find(name) {
    const isIt = (/** @type {{name: string}} */ each) => each.name === name;
    const { nets, parts, ports } = this.scene;
    const port = ports.find(isIt);
    return { net: nets.find(isIt) || (port && nets.find(net => net.inlets.includes(name))), part: parts.find(isIt), port };
  }

  /**
   * A control inlet is seen best with all of its line.
   * @param {{part?: Part, net?: Net, port?: Port}} chosen
   * @returns {Rect | undefined}
   */
  boxOf({ part, net, port }) {
    const line = net && this.nets[this.scene.nets.indexOf(net)].getBBox();
    if (line && line.width + line.height > 0) return [line.x, line.y, line.width, line.height];
    const radius = this.scene.radius;
    return port ? [port.at[0] - radius, port.at[1] - radius, 2 * radius, 2 * radius] : part && part.box;
  }

  /** @param {MouseEvent} event */
  meaningAt(event) {
    return event.target ? this.meanings.get(event.target) : undefined;
  }

  /**
   * The fluid at the pointer or just beside it, since a channel can be thinner than a pixel.
   * @param {MouseEvent} event
   */
  fluidAt({ clientX, clientY }) {
    for (const [right, down] of this.fluids.firstChild ? [[0, 0], [3, 0], [-3, 0], [0, 3], [0, -3]] : []) {
      const fluid = document.elementsFromPoint(clientX + right, clientY + down).find(each => each.matches(".fluid"));
      if (fluid) return fluid.getAttribute("data-fluid");
    }
    return null;
  }

  /** @param {MouseEvent | null} event */
  showTip(event) {
    const tip = byId("tip");
    this.pointer = event;
    const meaning = event && this.meaningAt(event);
    tip.textContent = event && [meaning && meaning.tip, this.fluidAt(event)].filter(Boolean).join("\n");
    tip.hidden = !tip.textContent;
    if (!event) return;
    const frame = this.canvas.getBoundingClientRect();
    tip.style.left = `${Math.max(0, Math.min(event.clientX - frame.x + 12, frame.width - tip.offsetWidth))}px`;
    tip.style.top = `${Math.max(0, event.clientY - frame.y - tip.offsetHeight - 8)}px`;
  }

  /** @param {{part?: Part, net?: Net, port?: Port}} chosen */
  light({ part, net, port }) {
    const inlet = port || part;
    const lit = this.scene.nets.map(each => each === net || Boolean(inlet && each.inlets.includes(inlet.name)));
    this.nets.forEach((group, index) => group.classList.toggle("lit", lit[index]));
    this.targets.forEach((target, each) => target.classList.toggle("chosen", each === inlet));
    this.canvas.classList.toggle("lighting", lit.includes(true));
  }
}

/* exported Camera */
/* global byId, svg */

/** Pan, zoom, the scale bar and the ruler. */
class Camera {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.canvas = byId("canvas");
    this.rule = svg(this.canvas, "path", { class: "rule" });
    /** The middle of the view, and the micrometres in a pixel. */
    this.view = { x: 0, y: 0, pixel: 1 };
    this.isFitted = true;
    this.isMeasuring = false;
    this.hasDragged = false;
    /** @type {Point | null} */
    this.anchor = null;
    /** @type {Map<number, PointerEvent>} The last event of each finger or button that is down. */
    this.held = new Map();
    this.listen();
    this.fit();
  }

  listen() {
    const canvas = this.canvas;
    let travel = 0;
    canvas.onpointerdown = event => {
      if (event.isPrimary) this.held.clear();
      this.held.set(event.pointerId, event);
      this.hasDragged = !event.isPrimary;
      travel = 0;
    };
    canvas.onpointermove = event => {
      if (this.anchor) this.measure(this.anchor, this.snap(this.pointAt(event)));
      const last = this.held.get(event.pointerId);
      if (!last || !event.buttons) return;
      this.held.set(event.pointerId, event);
      // A finger never rests as a mouse does.
      travel += Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY);
      if (travel > (event.pointerType === "mouse" ? 4 : 10)) this.hasDragged = true;
      if (this.hasDragged) this.drag(last, event);
    };
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) addEventListener(type, event => this.held.delete(event.pointerId));
    canvas.addEventListener("click", event => {
      if (!this.isMeasuring || this.hasDragged) return;
      const point = this.snap(this.pointAt(event));
      this.measure(this.anchor || point, point);
      this.anchor = this.anchor ? null : point;
    });
    canvas.addEventListener("wheel", event => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 400)), this.pointAt(event));
    }, { passive: false });
    byId("zoom-in").onclick = () => this.zoom(1.5);
    byId("zoom-out").onclick = () => this.zoom(1 / 1.5);
    byId("fit").onclick = () => this.fit();
    byId("ruler").onclick = () => this.setMeasuring(!this.isMeasuring);
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.update())).observe(/** @type {Element} */ (canvas.parentElement));
    window.onbeforeprint = () => canvas.setAttribute("viewBox", this.scene.extent.join(" "));
    window.onafterprint = () => this.update();
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  pointAt(event) {
    const frame = this.canvas.getBoundingClientRect();
    const { x, y, pixel } = this.view;
    return [x + (event.clientX - frame.x - frame.width / 2) * pixel, y + (event.clientY - frame.y - frame.height / 2) * pixel];
  }

  /**
   * One pointer pans. Two zoom as well, so that the chip stays under both.
   * @param {PointerEvent} from
   * @param {PointerEvent} to
   */
  drag(from, to) {
    const other = [...this.held.values()].find(each => each !== to);
    const share = other ? 0.5 : 1;
    this.pan(share * (from.clientX - to.clientX), share * (from.clientY - to.clientY));
    if (!other) return;
    const [before, after] = [from, to].map(each => Math.max(1, Math.hypot(each.clientX - other.clientX, each.clientY - other.clientY)));
    const [one, two] = [to, other].map(each => this.pointAt(each));
    this.zoom(after / before, [(one[0] + two[0]) / 2, (one[1] + two[1]) / 2]);
  }

  /**
   * The centre of the nearest punch, if that is near. Zooming in frees the rest of its pad.
   * @param {Point} point
   */
  snap(point) {
    let reach = Math.min(Math.max(this.scene.radius, 8 * this.view.pixel), 24 * this.view.pixel);
    let nearest = point;
    for (const { at } of this.scene.ports) {
      const distance = Math.hypot(at[0] - point[0], at[1] - point[1]);
      if (distance < reach) [reach, nearest] = [distance, at];
    }
    return nearest;
  }

  /** @param {number} length */
  format(length) {
    const round = (/** @type {number} */ value) => Number(value.toPrecision(4));
    if (this.scene.unitless) return `${round(length)} units`;
    return length < 1000 ? `${round(length)} \u00b5m` : `${round(length / 1000)} mm`;
  }

  update() {
    const { width, height } = this.canvas.getBoundingClientRect();
    const { x, y, pixel } = this.view;
    this.canvas.setAttribute("viewBox", [x - width / 2 * pixel, y - height / 2 * pixel, width * pixel, height * pixel].join(" "));
    // Bold outlines would hide a large chip.
    this.canvas.style.setProperty("--bold", String(Math.min(1, 60 / pixel)));
    const decade = 10 ** Math.floor(Math.log10(160 * pixel));
    const bar = decade * ([5, 2].find(factor => decade * factor <= 160 * pixel) || 1);
    byId("scale").style.width = `${bar / pixel}px`;
    byId("scale").textContent = this.format(bar);
  }

  fittingPixel() {
    const { width, height } = this.canvas.getBoundingClientRect();
    return 1.06 * Math.max(this.scene.extent[2] / Math.max(1, width), this.scene.extent[3] / Math.max(1, height));
  }

  fit() {
    const [x, y, width, height] = this.scene.extent;
    this.view = { x: x + width / 2, y: y + height / 2, pixel: this.fittingPixel() };
    this.isFitted = true;
    this.update();
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.view.x += right * this.view.pixel;
    this.view.y += down * this.view.pixel;
    this.isFitted = false;
    this.update();
  }

  /**
   * @param {number} factor
   * @param {Point} fixed The point that stays where it is.
   */
  zoom(factor, fixed = [this.view.x, this.view.y]) {
    const { x, y, pixel } = this.view;
    const next = Math.min(Math.max(pixel / factor, this.fittingPixel() / 2000), this.fittingPixel() * 4);
    this.view = { x: fixed[0] + (x - fixed[0]) * next / pixel, y: fixed[1] + (y - fixed[1]) * next / pixel, pixel: next };
    this.pan(0, 0);
  }

  /** @param {Point} point */
  show([x, y]) {
    this.view = { x, y, pixel: Math.min(this.view.pixel, this.fittingPixel() / 4) };
    this.pan(0, 0);
  }

  /**
   * Moves only if the box is out of sight, or too small to be found.
   * @param {Rect} box
   */
  reveal([left, top, across, down]) {
    const { width, height } = this.canvas.getBoundingClientRect();
    const { x, y, pixel } = this.view;
    const [middleX, middleY] = [left + across / 2, top + down / 2];
    const isInside = 2 * Math.abs(middleX - x) + across <= width * pixel && 2 * Math.abs(middleY - y) + down <= height * pixel;
    const isSpeck = Math.max(across, down) < 8 * pixel;
    if (isInside && !isSpeck) return;
    const wanted = isSpeck ? Math.max(across, down, 1) / 24 : pixel;
    this.view = { x: middleX, y: middleY, pixel: Math.max(wanted, 1.2 * across / width, 1.2 * down / height) };
    this.pan(0, 0);
  }

  /** @param {boolean} isMeasuring */
  setMeasuring(isMeasuring) {
    this.isMeasuring = isMeasuring;
    this.anchor = null;
    this.rule.removeAttribute("d");
    this.canvas.classList.toggle("measuring", isMeasuring);
    byId("ruler").setAttribute("aria-pressed", String(isMeasuring));
    byId("measured").textContent = isMeasuring ? "Click two points" : "";
  }

  /**
   * @param {Point} from
   * @param {Point} to
   */
  measure(from, to) {
    const [across, up] = [0, 1].map(axis => Math.abs(to[axis] - from[axis]));
    this.rule.setAttribute("d", `M${from}L${to}`);
    const [start, end] = [from, to].map(point => this.scene.ports.find(port => port.at === point));
    byId("measured").textContent = `${this.format(Math.hypot(across, up))} (${this.format(across)} by ${this.format(up)})`
      + (start ? ` from ${start.name}` : "") + (end && end !== start ? ` to ${end.name}` : "");
  }
}

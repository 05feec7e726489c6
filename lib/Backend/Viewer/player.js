/* exported Player */
/* global byId, html, svg, members */

/** Stands for a fluid where those of several inlets meet. */
const SEVERAL = -2;

/**
 * Okabe and Ito's colours come first. Later ones alternate in lightness as well as hue.
 * @param {number} fluid Counted in the order in which the fluids appear.
 */
function colourOf(fluid) {
  const first = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#b5a800"];
  return fluid < 0 ? "#5d6b78" : first[fluid] || `hsl(${Math.round(fluid * 137.5) % 360}, 70%, ${[30, 48, 66][fluid % 3]}%)`;
}

/** Shows the program's steps. Position 0 is the bare mask. */
class Player {
  /**
   * @param {Scene} scene
   * @param {Picture} picture
   */
  constructor(scene, picture) {
    this.scene = scene;
    this.picture = picture;
    this.position = 0;
    this.frame = 0;
    /** Called when another step is shown. */
    this.onMove = () => {};
    this.fluids = [...new Set(scene.steps.flatMap(step => step.wet.map(([fluid]) => fluid)))].filter(fluid => fluid >= 0);
    this.blends = new Map(scene.blends);
    this.slider = /** @type {HTMLInputElement} */ (byId("slider"));
    this.slider.max = String(scene.steps.length);
    this.slider.oninput = () => this.go(this.slider.valueAsNumber);
    byId("back").onclick = () => this.go(this.position - 1);
    byId("forward").onclick = () => this.go(this.position + 1);
    byId("play").onclick = () => this.toggle();
    this.showsDyes = false;
    byId("dyes").hidden = scene.dyes.length === 0;
    byId("dyes").onclick = () => {
      this.showsDyes = !this.showsDyes;
      byId("dyes").setAttribute("aria-pressed", String(this.showsDyes));
      this.show(this.position);
    };
    byId("player").hidden = scene.steps.length === 0;

    const chart = byId("chart").querySelector("svg");
    /** Each knot is a time and its place on the chart. */
    this.knots = (chart && chart.dataset.axis || "").split(",").map(knot => knot.split(" ").map(Number));
    this.cursor = chart && svg(chart, "rect", { id: "cursor", y: 44, width: 2, height: chart.viewBox.baseVal.height - 112 });
    if (chart) {
      // The page has the title already.
      const { width: across, height } = chart.viewBox.baseVal;
      chart.setAttribute("viewBox", `0 40 ${across} ${height - 48}`);
      chart.onclick = event => {
        const toChart = (chart.getScreenCTM() || new DOMMatrix()).inverse();
        const time = this.along(new DOMPoint(event.clientX, event.clientY).matrixTransform(toChart).x, 1);
        this.go(scene.steps.filter(step => step.start <= time).length);
      };
    }
    addEventListener("resize", () => this.fitKey());
    this.show(0);
    this.fitKey();
  }

  /** Gives the key the height that its fullest step needs, so that it hides no lane and the buttons stay in place. */
  fitKey() {
    const steps = this.scene.steps;
    const lengths = steps.map(step => step.wet.reduce((sum, [fluid]) => sum + this.nameOf(fluid).length + 5, 0));
    this.showKey(steps[lengths.indexOf(lengths.reduce((most, each) => Math.max(most, each), 0))]);
    byId("legend").style.height = "";
    byId("legend").style.height = `${byId("legend").offsetHeight + 1}px`;
    this.showKey(steps[this.position - 1]);
  }

  /** @param {number} fluid */
  nameOf(fluid) {
    return fluid === SEVERAL ? "several fluids together" : fluid < 0 ? "wash buffer" : this.scene.fluids[fluid];
  }

  /**
   * Turns a time (0) into its place on the chart, or a place (1) into its time.
   * @param {number} value
   * @param {0 | 1} given
   */
  along(value, given) {
    const after = Math.min(this.knots.length - 1, Math.max(1, this.knots.filter(knot => knot[given] < value).length));
    const [from, to] = [this.knots[after - 1], this.knots[after]];
    return from[1 - given] + (to[1 - given] - from[1 - given]) * (value - from[given]) / (to[given] - from[given]);
  }

  /** @param {number} position */
  go(position) {
    this.pause();
    this.show(Math.max(0, Math.min(position, this.scene.steps.length)));
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    byId("play").textContent = "Play";
  }

  /** Each step stays for long enough to be seen, and no longer than one would wait. */
  toggle() {
    const steps = this.scene.steps;
    if (this.frame || steps.length === 0) return this.pause();
    if (this.position === 0 || this.position === steps.length) this.show(1);
    let since = performance.now();
    const tick = () => {
      const step = steps[this.position - 1];
      const done = (performance.now() - since) / 1000 / Math.min(Math.max(step.seconds, 0.7), 2.5);
      this.moveCursor(step.start + step.seconds * Math.min(done, 1));
      if (done >= 1 && this.position === steps.length) return this.pause();
      if (done >= 1) {
        since = performance.now();
        this.show(this.position + 1);
      }
      this.frame = requestAnimationFrame(tick);
    };
    byId("play").textContent = "Pause";
    tick();
  }

  /** @param {number} time */
  moveCursor(time) {
    if (this.cursor) this.cursor.setAttribute("x", String(this.along(time, 0) - 1));
  }

  /** @param {number[]} flow */
  describe(flow) {
    return flow.map(stop => this.scene.stops[stop]).join(" \u2192 ");
  }

  /**
   * A blend has the colours of its inputs, in their shares.
   * @param {number} fluid
   */
  tint(fluid) {
    if (fluid === SEVERAL) return "#7a5230";
    if (this.showsDyes) return fluid < 0 ? "#fff" : this.scene.dyes[fluid];
    const own = (/** @type {number} */ each) => colourOf(this.fluids.indexOf(each));
    const blend = this.blends.get(fluid);
    if (!blend) return own(fluid);
    let colour = colourOf(-1);
    let total = Math.max(0, blend.reduce((rest, [, share]) => rest - share, 1));
    for (const [input, share] of blend) {
      total += share;
      if (share > 0) colour = `color-mix(in oklab, ${own(input)} ${(100 * share / total).toFixed(2)}%, ${colour})`;
    }
    return colour;
  }

  /** @param {number} position */
  show(position) {
    const { scene, picture } = this;
    const step = position ? scene.steps[position - 1] : undefined;
    const hasMoved = position !== this.position;
    this.position = position;
    if (hasMoved) this.onMove();
    this.slider.value = String(position);
    picture.canvas.classList.toggle("running", Boolean(step));
    for (const state of /** @type {("closed" | "pumping")[]} */ (["closed", "pumping"])) {
      const nets = new Set(members(step ? step[state] : ""));
      picture.nets.forEach((group, net) => group.classList.toggle(state, nets.has(net)));
    }
    picture.fluids.replaceChildren();
    this.showKey(step);
    this.moveCursor(step ? step.start : 0);
    if (!step) {
      byId("clock").textContent = `${scene.steps.length} steps`;
      byId("action").textContent = "Press Play, or step through the program.";
      return;
    }
    byId("clock").textContent = `${position} of ${scene.steps.length}` + (step.seconds ? `, at ${step.start} s for ${step.seconds} s` : "");
    byId("action").title = byId("action").textContent =
      step.text || `open ${step.flows.map(flow => this.describe(flow)).join("; ")}`;
    for (const [fluid, pieces] of step.wet) {
      const colour = this.tint(fluid);
      const name = this.nameOf(fluid);
      const outlines = members(pieces).map(piece => scene.pieces[piece]).join("");
      svg(picture.fluids, "path", { class: "fluid", "data-fluid": name, fill: colour, stroke: colour, d: outlines });
    }
  }

  /** @param {Step | undefined} step */
  showKey(step) {
    byId("legend").replaceChildren(step ? html("span", "On the chip:") : "");
    if (!step) return;
    this.addKey("#1c1c1c", "closed");
    this.addKey("#fff", "open");
    if (members(step.pumping).length) this.addKey("#f0e442", "pumping");
    // A plate has a blend for each well, and those are in its map.
    const named = step.wet.filter(([fluid]) => !this.scene.plate || !this.blends.has(fluid));
    for (const [fluid] of named) this.addKey(this.tint(fluid), this.nameOf(fluid));
  }

  /**
   * @param {string} colour
   * @param {string} name
   */
  addKey(colour, name) {
    const swatch = html("i");
    swatch.style.background = colour;
    byId("legend").append(html("span", swatch, name));
  }
}

/* exported Player */
/* global byId, html, svg, members */

/** Stands for a fluid where those of several inlets meet. */
const SEVERAL = -2;
const swatchPen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d", { willReadFrequently: true }));

/**
 * Okabe and Ito's colours come first. Later ones alternate in lightness as well as hue.
 * @param {number} fluid Counted in the order in which the fluids appear.
 */
function colourOf(fluid) {
  const first = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#b5a800"];
  return fluid < 0 ? "#5d6b78" : first[fluid] || `hsl(${Math.round(fluid * 137.5) % 360}, 70%, ${[30, 48, 66][fluid % 3]}%)`;
}

/**
 * The red, green and blue of any CSS colour.
 * @param {string} colour
 */
function channelsOf(colour) {
  swatchPen.fillStyle = colour;
  swatchPen.fillRect(0, 0, 1, 1);
  return [...swatchPen.getImageData(0, 0, 1, 1).data.slice(0, 3)];
}

/**
 * A colour like the wanted one that can be told from all that are taken. A shade of it is better than another hue.
 * @param {number[]} wanted
 * @param {number[][]} taken
 */
function apartFrom(wanted, taken) {
  const distance = (/** @type {number[]} */ a, /** @type {number[]} */ b) => Math.hypot(0.8 * (a[0] - b[0]), 1.15 * (a[1] - b[1]), a[2] - b[2]);
  const shades = [wanted, wanted.map(each => Math.round(0.5 * each)), wanted.map(each => Math.round(115 + 0.55 * each))];
  const levels = [20, 70, 120, 170, 220];
  const hues = levels.flatMap(red => levels.flatMap(green => levels.map(blue => [red, green, blue])));
  const choices = [...shades, ...hues.sort((a, b) => distance(a, wanted) - distance(b, wanted))];
  // Many fluids have to lie closer together.
  for (const gap of [100, 70, 40]) {
    const free = choices.find(colour => taken.every(other => distance(colour, other) > gap));
    if (free) return free;
  }
  return wanted;
}

/**
 * As the compiler writes it: "12.5 s", "8 min 13 s" or "46 h 38 min".
 * @param {number} seconds
 */
function formatDuration(seconds) {
  if (seconds < 120) return `${seconds} s`;
  const [large, small, count] = seconds < 3599.5 ? ["min", "s", Math.round(seconds)] : ["h", "min", Math.round(seconds / 60)];
  return `${Math.floor(count / 60)} ${large}` + (count % 60 ? ` ${count % 60} ${small}` : "");
}

/**
 * @param {string} colour
 * @param {string} name
 */
function keyEntry(colour, name) {
  const swatch = html("i");
  swatch.style.background = colour;
  return html("span", swatch, name);
}

/** The schedule that ScheduleChart.cpp draws. It scrolls where shrinking would leave it unreadable. */
class Chart {
  /**
   * @param {SVGSVGElement} drawing
   * @param {(time: number) => void} onPick
   */
  constructor(drawing, onPick) {
    this.drawing = drawing;
    this.frame = byId("chart");
    /** Each knot is a time and its place on the chart. */
    this.knots = (drawing.dataset.axis || "").split(",").map(knot => knot.split(" ").map(Number));
    // The page has the title already, and the key is taken out so that it does not scroll away.
    const { width, height } = drawing.viewBox.baseVal;
    this.size = { width, height: height - 90 };
    this.scale = 1;
    drawing.setAttribute("viewBox", `0 38 ${width} ${this.size.height}`);
    drawing.removeAttribute("height");
    for (const title of drawing.querySelectorAll("text[y='30.0']")) title.remove();
    this.moveKey(this.shadeHeat());
    this.cursor = svg(drawing, "rect", { id: "cursor", y: 44, width: 2, height: height - 112 });

    const names = svg(drawing, "g");
    svg(names, "rect", { y: 52, width: this.knots[0][1] - 4, height: height - 128, fill: "#fff" });
    names.append(...drawing.querySelectorAll("text[text-anchor=end]:not([fill])"));
    this.frame.onscroll = () => (names.style.translate = `${this.frame.scrollLeft / this.scale}px`);
    drawing.onclick = event => {
      const toChart = (drawing.getScreenCTM() || new DOMMatrix()).inverse();
      onPick(this.along(new DOMPoint(event.clientX, event.clientY).matrixTransform(toChart).x, 1));
    };
  }

  /** Gives each of several temperatures its own colour, the redder the hotter, and returns their key. */
  shadeHeat() {
    const bars = [...this.drawing.querySelectorAll("title")].flatMap(tip => {
      const found = /(?:^|: )heat .*? at (-?[\d.]+) C/.exec(tip.textContent || "");
      return found && tip.parentElement ? [{ bar: tip.parentElement, degrees: Number(found[1]) }] : [];
    });
    const levels = [...new Set(bars.map(({ degrees }) => degrees))].sort((a, b) => a - b);
    if (levels.length < 2) return [];
    const shade = (/** @type {number} */ degrees) =>
      `color-mix(in oklab, #e8503a ${Math.round(100 * levels.indexOf(degrees) / (levels.length - 1))}%, #ffd27f)`;
    for (const { bar, degrees } of bars) bar.setAttribute("fill", shade(degrees));
    return levels.map(degrees => keyEntry(shade(degrees), `${degrees} C`));
  }

  /** @param {HTMLElement[]} temperatures */
  moveKey(temperatures) {
    for (const swatch of this.drawing.querySelectorAll("rect[width='12.00'][height='12.00']")) {
      const label = /** @type {Element} */ (swatch.nextElementSibling);
      const word = label.textContent || "";
      byId("chart-key").append(...(word === "heat" && temperatures.length ? temperatures : [keyEntry(swatch.getAttribute("fill") || "", word)]));
      swatch.remove();
      label.remove();
    }
  }

  fit() {
    const { width, height } = this.size;
    this.scale = Math.max(0.9, Math.min(this.frame.clientWidth / width, 0.2 * innerHeight / height, 1.2));
    this.drawing.style.width = `${Math.floor(width * this.scale)}px`;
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

  /** @param {number} time */
  moveCursor(time) {
    const x = this.along(time, 0);
    this.cursor.setAttribute("x", String(x - 1));
    const { scrollLeft, clientWidth } = this.frame;
    const [place, names] = [x * this.scale, this.knots[0][1] * this.scale];
    if (place < scrollLeft + names || place > scrollLeft + clientWidth - 20) this.frame.scrollLeft = place - (names + clientWidth) / 2;
  }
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
    this.showsDyes = false;
    /** @type {Map<number, string>} */
    this.mixColours = new Map();
    this.colourMixes();
    this.keys = this.rankFluids();
    this.slider = /** @type {HTMLInputElement} */ (byId("slider"));
    this.slider.max = String(scene.steps.length);
    this.slider.oninput = () => this.go(this.slider.valueAsNumber);
    byId("back").onclick = () => this.go(this.position - 1);
    byId("forward").onclick = () => this.go(this.position + 1);
    byId("play").onclick = () => this.toggle();
    byId("dyes").hidden = scene.dyes.length === 0;
    byId("dyes").onclick = () => {
      this.showsDyes = !this.showsDyes;
      byId("dyes").setAttribute("aria-pressed", String(this.showsDyes));
      this.show(this.position);
    };
    byId("player").hidden = scene.steps.length === 0;

    const drawing = byId("chart").querySelector("svg");
    this.chart = drawing && new Chart(drawing, time => this.go(scene.steps.filter(step => step.start <= time).length));
    addEventListener("resize", () => this.fit());
    this.fit();
    this.show(0);
  }

  /** Gives each text the room that its fullest step needs, so that nothing is cut and the buttons stay in place. */
  fit() {
    const steps = this.scene.steps;
    if (steps.length === 0) return;
    /** @type {[string, "width" | "height", (position: number) => number][]} */
    const texts = [
      ["clock", "width", position => this.clockAt(position).length],
      ["action", "height", position => this.textAt(position).length],
      ["legend", "height", position => this.keys[position - 1].reduce((sum, fluid) => sum + this.nameOf(fluid).length + 5, 0)],
    ];
    for (const [id, side, lengthAt] of texts) {
      // Lines break between words, so the text with the most letters may not need the most room.
      const byLength = new Map(steps.map((_, index) => [lengthAt(index + 1), index + 1]));
      const fullest = [...byLength].sort(([a], [b]) => b - a).slice(0, 12).map(([, position]) => position);
      byId(id).style[side] = "";
      const sizes = [0, ...fullest].map(position => {
        this.showTexts(position);
        return byId(id).getBoundingClientRect()[side];
      });
      byId(id).style[side] = `${Math.ceil(Math.max(...sizes)) + 1}px`;
    }
    this.showTexts(this.position);
    if (this.chart) this.chart.fit();
  }

  /**
   * A remnant is a blend that no operation made, so that only its shares name it.
   * @param {number} fluid
   */
  isRemnant(fluid) {
    return this.blends.has(fluid) && /^[\d.e-]+%/.test(this.nameOf(fluid));
  }

  /**
   * A plate has a blend for each well, and those are in its map.
   * @param {Step} step
   */
  keyedIn(step) {
    return step.wet.map(([fluid]) => fluid).filter(fluid => !this.scene.plate || !this.blends.has(fluid));
  }

  /** The fluids of each step's key. What moved or was made last is what the step is about, so it comes first. */
  rankFluids() {
    /** @type {Map<number, number>} */
    const spread = new Map();
    /** @type {Map<number, string>} */
    let before = new Map();
    return this.scene.steps.map((step, index) => {
      for (const [fluid, pieces] of step.wet) {
        const old = before.get(fluid) || "";
        if (pieces !== old && [...pieces].some((digit, at) => parseInt(digit, 16) & ~parseInt(old[at] || "0", 16))) spread.set(fluid, index);
      }
      before = new Map(step.wet);
      const age = (/** @type {number} */ fluid) => index - (spread.get(fluid) || 0) + (this.isRemnant(fluid) ? index + 1 : 0);
      return this.keyedIn(step).sort((a, b) => age(a) - age(b));
    });
  }

  /** The blend of its inputs' colours can pass for the main one, so a mix moves away from all that is on the chip with it. */
  colourMixes() {
    const plain = ["#fff", "#c3ccd3", "#1c1c1c", colourOf(-1)].map(channelsOf);
    /** @type {Map<number, number[]>} */
    const settled = new Map();
    for (const step of this.scene.steps) {
      const shown = this.keyedIn(step).filter(fluid => !this.isRemnant(fluid));
      for (const fluid of shown.filter(each => !settled.has(each))) {
        let colour = channelsOf(this.tint(fluid));
        if (this.blends.has(fluid)) {
          colour = apartFrom(colour, [...plain, ...shown.map(each => settled.get(each) || [])].filter(each => each.length));
          this.mixColours.set(fluid, `rgb(${colour.join(" ")})`);
        }
        settled.set(fluid, colour);
      }
    }
  }

  /** @param {number} fluid */
  nameOf(fluid) {
    return fluid === SEVERAL ? "several fluids together" : fluid < 0 ? "wash buffer" : this.scene.fluids[fluid];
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
      if (this.chart) this.chart.moveCursor(step.start + step.seconds * Math.min(done, 1));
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
    const mixed = this.mixColours.get(fluid);
    if (mixed) return mixed;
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
    for (const [fluid, pieces] of step ? step.wet : []) {
      const colour = this.tint(fluid);
      const name = this.nameOf(fluid);
      const outlines = members(pieces).map(piece => scene.pieces[piece]).join("");
      svg(picture.fluids, "path", { class: "fluid", "data-fluid": name, fill: colour, stroke: colour, d: outlines });
    }
    this.showTexts(position);
    if (this.chart) this.chart.moveCursor(step ? step.start : 0);
    picture.showTip(picture.pointer);
  }

  /** @param {number} position */
  clockAt(position) {
    const steps = this.scene.steps;
    if (!position) return `${steps.length} steps`;
    const { start, seconds } = steps[position - 1];
    return `${position} of ${steps.length}` + (seconds ? `, at ${formatDuration(start)} for ${formatDuration(seconds)}` : "");
  }

  /** @param {number} position */
  textAt(position) {
    if (!position) return "Press Play, or step through the program.";
    const { text, flows } = this.scene.steps[position - 1];
    return text || `open ${flows.map(flow => this.describe(flow)).join("; ")}`;
  }

  /** @param {number} position */
  showTexts(position) {
    byId("clock").textContent = this.clockAt(position);
    byId("action").textContent = this.textAt(position);
    const legend = byId("legend");
    legend.replaceChildren();
    if (!position) return;
    legend.append(...this.keys[position - 1].map(fluid => keyEntry(this.tint(fluid), this.nameOf(fluid))));
    legend.append(keyEntry("#1c1c1c", "closed valve"), keyEntry("#fff", "open valve"));
    if (members(this.scene.steps[position - 1].pumping).length) legend.append(keyEntry("#f0e442", "pumping"));
  }
}

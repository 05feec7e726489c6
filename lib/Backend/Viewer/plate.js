/* exported offerPlateMap */
/* global byId, svg */

/**
 * Colours the wells of a plate by the input that the user picks.
 * @param {Plate} plate
 * @param {Picture} picture
 */
function offerPlateMap(plate, picture) {
  const menu = /** @type {HTMLSelectElement} */ (byId("colouring"));
  const marks = svg(picture.canvas, "g", { id: "wells" });
  byId("plate").hidden = false;
  menu.append(new Option("nothing", ""), ...plate.inputs.map((input, index) => new Option(input.heading, String(index))));
  menu.onchange = () => {
    marks.replaceChildren();
    byId("range").textContent = "";
    if (menu.value === "") return;
    const { heading, amounts, shades } = plate.inputs[Number(menu.value)];
    plate.wells.forEach(({ name, id, at: [cx, cy] }, index) => {
      const fill = `color-mix(in srgb, #6a00a8 ${Math.round(100 * Number(shades[index]))}%, #fff)`;
      const mark = svg(marks, "circle", { "data-well": name, cx, cy, r: plate.radius, fill, stroke: "#555", "stroke-width": plate.radius / 12 });
      picture.meanings.set(mark, { tip: `${name}, ${id}: ${amounts[index]} of ${heading}` });
    });
    const sorted = [...amounts].sort((a, b) => Number(a) - Number(b));
    byId("range").textContent = `From ${sorted[0]} to ${sorted[sorted.length - 1]}. Point at a well for its own figure.`;
  };
}

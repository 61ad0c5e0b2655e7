// What stands over the picture: pins at leaks and doubts, the axes and a ruler.

import { byId, distance, element } from "./document.js";
import { minus } from "./vectors.js";

/** The most pins that show while nothing is shown alone. */
const MOST_PINS = 12;

export class Overlay {
  /** `visit` is called with a pin that is clicked. */
  constructor({ leaks, pins, centre }, visit) {
    const throats = leaks.map(({ point, width, from, to }, leak) => {
      return point && { leak, point, width, from, to, label: `Leak, ${distance(width)}` };
    });
    const doubts = pins.map((pin) => ({ ...pin, label: "In doubt" })).sort((a, b) => b.area - a.area);
    this.pins = [...throats.filter(Boolean), ...doubts].map((pin) => ({ ...pin, point: minus(pin.point, centre) }));
    this.visit = visit;
  }

  /** Shows the pins that pass a test. */
  show(isWanted) {
    this.shown = this.pins.filter(isWanted).slice(0, MOST_PINS).map((pin) => {
      const label = element("button", { onclick: () => this.visit(pin) }, pin.label);
      return [pin, element("div", { className: "leak" in pin ? "pin leak" : "pin" }, label)];
    });
    byId("pins").replaceChildren(...this.shown.map(([, mark]) => mark));
  }

  follow(camera) {
    for (const [pin, mark] of this.shown) {
      const [right, up] = camera.project(pin.point);
      mark.style.transform = `translate(${right}px, ${-up}px)`;
      mark.style.setProperty(
        "--ring",
        `${Math.max(14, "leak" in pin ? Math.min(pin.width / camera.scale, 2000) : 0)}px`,
      );
    }
    [...byId("axes").children].forEach(({ children: [line, letter] }, axis) => {
      const [x, y] = [camera.axes[0][axis], -camera.axes[1][axis]];
      Object.entries({ x2: 17 * x, y2: 17 * y }).forEach(([name, value]) => line.setAttribute(name, value));
      letter.setAttribute("transform", `translate(${24 * x} ${24 * y})`);
    });
    const longest = 120 * camera.scale, power = 10 ** Math.floor(Math.log10(longest));
    const length = [5, 2, 1].find((digit) => digit * power <= longest) * power;
    byId("ruler").textContent = distance(length);
    byId("ruler").style.width = `${length / camera.scale}px`;
  }
}

// The 3D view: what it shows, and what a click on it or on a table's row does.

import { Camera, STANDPOINTS } from "./camera.js";
import { Card, nameOf } from "./card.js";
import { byId, element } from "./document.js";
import { followGestures } from "./gestures.js";
import { Legend } from "./legend.js";
import { dress, piecesOf, readLink } from "./looks.js";
import { Overlay } from "./overlay.js";
import { Painter } from "./painter.js";
import { Section } from "./section.js";
import { boxAround, minus } from "./vectors.js";

/** The scheme that goes with each key of a link. A pair of objects stands for the joints between them. */
const SCHEME_OF = {
  space: "Space",
  zone: "Zone",
  coating: "Coating or system",
  rule: "Coating or system",
  warning: "Painted and hidden",
  leak: "Space",
};

export class View {
  constructor(canvas, gpu, description, model, tables) {
    Object.assign(this, { model, tables, card: new Card(tables, description.attributes) });
    this.camera = new Camera(description.frame, model.box);
    this.painter = new Painter(canvas, gpu, model, this.camera);
    this.legend = new Legend(description, model.classes, () => this.restyle());
    this.section = new Section(this.camera, description.centre, () => this.restyle());
    this.overlay = new Overlay(description, (pin) => this.visit(pin));
    this.addControls(canvas);
    this.showAll();
  }

  addControls(canvas) {
    followGestures(canvas, this);
    const buttons = Object.entries(STANDPOINTS).map(([name, angles], index) => {
      const onclick = () => {
        this.camera.face(...angles);
        this.fit(this.shown);
      };
      return element("button", { onclick, title: `Key ${index + 1}` }, name);
    });
    byId("standpoints").append(...buttons);
    canvas.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.showAll();
      else if (!event.ctrlKey && !event.metaKey && !event.altKey) buttons[event.key - 1]?.click();
    });
    byId("through").addEventListener("change", () => this.restyle());
    byId("focus").lastChild.addEventListener("click", () => this.showAll());
    globalThis.addEventListener("resize", () => this.moved());
    for (const table of this.tables) {
      table.onChoice((row) => {
        this.showAlone(table, row);
        byId("view").scrollIntoView({ block: "nearest" });
        canvas.focus({ preventScroll: true });
      });
    }
  }

  showAll() {
    this.focus(undefined, {});
    this.card.clear();
  }

  /** Goes to what a row stands for. */
  showAlone(table, row) {
    const link = readLink(row.at(-1)), name = nameOf(table, row);
    this.card.show(table, row);
    const scheme = link.object?.size === 2
      ? "Edges and joints"
      : Object.keys(link).map((key) => SCHEME_OF[key]).find(Boolean);
    if (scheme) this.legend.choose(scheme);
    this.focus(name, link);
    const throat = this.overlay.pins.find((pin) => link.leak?.has(pin.leak));
    if (throat) this.openAt(throat);
  }

  focus(name, link) {
    const { pieces } = this.model;
    this.link = link;
    this.shown = name === undefined || link.leak ? pieces : piecesOf(link, pieces);
    byId("focus").hidden = name === undefined;
    byId("focus").firstChild.textContent = this.shown.length ? name : `${name}: the view has nothing of it`;
    this.overlay.show((pin) => name === undefined || link.leak?.has(pin.leak) || link.warning?.has(pin.warning));
    this.section.reset(this.shown.length ? boxAround(this.shown) : this.model.box);
    this.painter.select(0);
    this.fit(this.shown);
    this.restyle();
  }

  /** Cuts the model open just before a leak, across the main direction of the way through it. */
  openAt({ point, width, from, to }) {
    const way = minus(to, from).map(Math.abs), axis = way.indexOf(Math.max(...way));
    this.camera.face(...STANDPOINTS["3D"]);
    this.section.set(axis, point[axis] + Math.sign(this.camera.axes[2][axis]) * width / 2);
    this.closeIn(point, Math.max(3 * width, this.camera.radius / 20));
    this.restyle();
  }

  /** Goes to a pin, and to its row. */
  visit(pin) {
    const key = "leak" in pin ? "leak" : "warning", isIts = (row) => readLink(row.at(-1))[key]?.has(pin[key]);
    const table = this.tables.find(({ title }) => title === (key === "leak" ? "Leaks" : "Warnings"));
    this.showAlone(table, table.rows.find(isIts));
    if (key === "warning") this.closeIn(pin.point, pin.width);
  }

  closeIn(centre, radius) {
    this.fit([{ centre, half: [radius, radius, radius] }]);
  }

  fit(boxes) {
    this.camera.fit(boxes.length ? boxes : [this.model.box], this.painter.size());
    this.moved();
  }

  pick(place) {
    return this.painter.pick(place);
  }

  clicked(place) {
    const { piece, isCap } = this.pick(place) ?? {}, table = this.tables.find(({ title }) => title === "Objects");
    const link = `object=${piece?.object}`, row = table?.rows.find((row) => row.at(-1) === link);
    this.painter.select(row ? piece.object : 0);
    if (!row) return this.card.clear();
    const here = isCap ? "The cut" : this.legend.namesOf(piece.traits).join(" · ");
    this.card.show(table, row, here ? [["Here", here]] : [], { "Show alone": () => this.showAlone(table, row) });
  }

  restyle() {
    const { legend, link, shown } = this;
    dress(this.model, {
      legend,
      link,
      shown,
      isCut: Boolean(this.section.plane()),
      seesThrough: byId("through").checked,
    });
    this.moved();
  }

  moved() {
    this.overlay.follow(this.camera);
    this.painter.redraw(this.section.plane());
  }
}

// The 3D view: what it shows, and what a click on it or on a table's row does.

import { Camera, STANDPOINTS } from "./camera.js";
import { Card } from "./card.js";
import { byId, document, element } from "./document.js";
import { followGestures } from "./gestures.js";
import { Legend } from "./legend.js";
import { isBetween, isLine, piecesOf, readLink } from "./links.js";
import { dress } from "./looks.js";
import { lengthFacing } from "./model.js";
import { Overlay } from "./overlay.js";
import { Painter } from "./painter.js";
import { Section } from "./section.js";
import { boxAround, minus } from "./vectors.js";

export class View {
  constructor(canvas, gpu, description, model, tables, attributes) {
    Object.assign(this, { model, tables, card: new Card(tables, attributes) });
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
    document.addEventListener(
      "keydown",
      (event) => event.key === "Escape" && event.target.type !== "search" && this.showAll(),
    );
    canvas.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey) buttons[event.key - 1]?.click();
    });
    byId("through").addEventListener("change", () => this.restyle());
    byId("focus").lastChild.addEventListener("click", () => {
      this.showAll();
      canvas.focus({ preventScroll: true });
    });
    globalThis.addEventListener("resize", () => this.moved());
    for (const table of this.tables) {
      table.onChoice((row) => {
        this.showAlone(table, row);
        this.scrollToCard();
      });
    }
  }

  showAll() {
    this.focus(undefined, {});
    this.card.clear();
  }

  /** Goes to what a row stands for. */
  showAlone(table, row) {
    const link = readLink(row), gaps = link.pair && table.id === "warnings" && byId("narrow-gaps");
    this.card.show(table, row, [], gaps ? { "All pairs": () => gaps.scrollIntoView() } : {});
    this.legend.choose(this.legend.schemes.find((scheme) => scheme.suits?.(link, table.id)));
    this.focus(this.card.nameOf(table, row), link);
    // An outline tells the smaller of two parts from the larger.
    const size = (id) => Math.hypot(...boxAround(this.shown.filter(({ object }) => object === id)).half);
    if (link.pair && link.warning) this.painter.select(link.pair.toSorted((a, b) => size(a) - size(b))[0]);
    const welds = link.pair && !link.warning ? this.shown.filter(({ traits }) => isLine(traits)) : [];
    if (welds.length) this.turnTo(welds);
    const throat = this.overlay.pins.find((pin) => link.leak?.has(pin.leak));
    if (throat) this.openAt(throat);
  }

  focus(name, link) {
    const { pieces } = this.model;
    this.link = link;
    this.shown = name === undefined || link.leak ? pieces : piecesOf(link, pieces);
    byId("focus").hidden = name === undefined;
    byId("focus").firstChild.textContent = this.shown.length ? name : `${name}: the view has nothing of it`;
    const isIts = (pin) => link.warning?.has(pin.warning) && (!link.pair || isBetween(link.pair, ...pin.objects));
    this.overlay.show((pin) => name === undefined || link.leak?.has(pin.leak) || isIts(pin));
    this.section.reset(this.shown.length ? boxAround(this.shown) : this.model.box);
    this.painter.select(0);
    this.fit(this.shown);
    this.restyle();
  }

  /** Looks at some welds from where most of them is seen. */
  turnTo(welds) {
    this.camera.faceBest((toEye) => welds.reduce((sum, weld) => sum + lengthFacing(this.model, weld, toEye), 0));
    const { centre, half } = boxAround(welds), margin = Math.hypot(...half) / 3;
    this.fit([{ centre, half: half.map((side) => side + margin) }]);
  }

  /** On a narrow screen the card is under the picture, and both have to be in sight. */
  scrollToCard() {
    for (const part of [byId("view"), document.querySelector(".stage"), byId("card")]) {
      part.scrollIntoView({ block: "nearest" });
    }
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
    const key = "leak" in pin ? "leak" : "warning", isIts = (row) => readLink(row)[key]?.has(pin[key]);
    const table = this.tables.find(({ id }) => id === `${key}s`);
    this.showAlone(table, table.rows.find(isIts));
    if (key === "warning" && !this.link.pair) this.closeIn(pin.point, pin.width);
    this.scrollToCard();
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
    const { piece, isCap } = this.pick(place) ?? {}, table = this.card.objects, row = this.card.rowOf(piece?.object);
    this.painter.select(row ? piece.object : 0);
    if (!row) return this.card.clear();
    const here = isCap ? [["Here", "The cut"]] : this.legend.factsOf(piece.traits);
    const showAlone = () => {
      this.showAlone(table, row);
      this.painter.canvas.focus({ preventScroll: true });
    };
    this.card.show(table, row, here, { "Show alone": showAlone });
    // Beside the picture the card is in sight already, and scrolling would spoil a double click.
    if (byId("card").offsetLeft < this.painter.size()[0]) byId("card").scrollIntoView({ block: "nearest" });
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

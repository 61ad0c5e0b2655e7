// The card beside the view, which tells of one row of a table.

import { byId, element } from "./document.js";
import { readLink } from "./looks.js";

const NAMING = ["Object", "Other object", "Rule", "Zone", "Space", "Coating"];

export function nameOf(table, row) {
  const facts = new Map(table.facts(row)), { leak, warning, object } = readLink(row.at(-1));
  if (leak || warning) return leak ? "Leak" : "Warning";
  const names = NAMING.filter((heading) => facts.has(heading)).map((heading) => facts.get(heading));
  return (object ? names.slice(0, 2).join(object.size > 1 ? " and " : " in ") : names[0]) ||
    (object ? `Object ${[...object]}` : row[0]);
}

export class Card {
  /** `attributes` are pairs of texts, by the objects' ids. */
  constructor(tables, attributes) {
    Object.assign(this, { tables, attributes: new Map(attributes) });
  }

  clear() {
    this.tables.forEach((table) => table.mark(undefined));
    byId("card").replaceChildren();
  }

  /** Marks a row, and shows its cells and its object's attributes after some `facts`. `actions` become buttons. */
  show(table, row, facts = [], actions = {}) {
    this.clear();
    table.mark(row);
    const name = nameOf(table, row), cells = table.facts(row), { object, warning } = readLink(row.at(-1));
    const isCell = ([key, text]) => cells.some((cell) => cell[0].toLowerCase() === key && cell[1] === text);
    const attributes = this.attributes.get(warning || object?.size !== 1 ? undefined : [...object][0]) ?? [];
    const lines = [...facts, ...cells.filter(([, text]) => text !== name), ...attributes.filter((one) => !isCell(one))];
    const line = ([key, text]) => element("div", {}, element("dt", {}, warning ? "" : key), element("dd", {}, text));
    const buttons = Object.entries({ "Find its row": () => table.reveal(row), ...actions });
    byId("card").replaceChildren(
      element("h3", {}, name),
      ...buttons.map(([label, onclick]) => element("button", { onclick }, label)),
      element("dl", {}, ...lines.map(line)),
    );
  }
}

// The card beside the view, which tells of one row of a table.

import { byId, element } from "./document.js";
import { readLink } from "./links.js";

export class Card {
  constructor(tables, attributes) {
    Object.assign(this, { tables, attributes, objects: tables.find(({ id }) => id === "objects") });
  }

  /** An object's row in the table of objects. */
  rowOf(object) {
    return this.objects?.rows.find((row) => row.at(-1) === `object=${object}`);
  }

  /** Many parts have one name, so each of a pair has its number too. */
  nameOf(table, row) {
    const { leak, warning, pair } = readLink(row);
    const numbered = (id) => `${this.objects.cells(this.rowOf(id), "name")} (no. ${id})`;
    if (pair) return [...new Set(pair)].map(numbered).join(warning ? " faces " : " and ");
    return leak ? "Leak" : warning ? "Warning" : table.cells(row, "name").reverse().join(" in ");
  }

  clear() {
    this.tables.forEach((table) => table.mark(undefined));
    byId("card").replaceChildren();
  }

  /** Marks a row, and shows its cells and its object's attributes after some `facts`. `actions` become buttons. */
  show(table, row, facts = [], actions = {}) {
    this.clear();
    table.mark(row);
    const name = this.nameOf(table, row), cells = table.facts(row), { object, warning } = readLink(row);
    const isCell = ([key, text]) => cells.some((cell) => cell[0].toLowerCase() === key && cell[1] === text);
    const attributes = this.attributes.of(warning || object?.size !== 1 ? undefined : [...object][0]);
    const lines = [...facts, ...cells.filter(([, text]) => text !== name), ...attributes.filter((one) => !isCell(one))];
    const line = ([key, text]) =>
      element("div", {}, element("dt", {}, key === "Warning" ? "" : key), element("dd", {}, text));
    const buttons = Object.entries({ "Find its row": () => table.reveal(row), ...actions });
    byId("card").replaceChildren(
      element("h3", {}, name),
      ...buttons.map(([label, onclick]) => element("button", { onclick }, label)),
      element("dl", {}, ...lines.map(line)),
    );
  }
}

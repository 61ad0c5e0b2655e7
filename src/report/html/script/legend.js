// The legend of the scheme that is chosen.

import { byId, element, grouped } from "./document.js";
import { schemesOf } from "./schemes.js";

export class Legend {
  constructor(description, classes, changed) {
    Object.assign(this, { description, classes, changed, schemes: schemesOf(description, classes) });
    this.negative = { name: "Negative objects", colour: description.colours.none, unit: "" };
    this.chooser = byId("scheme");
    this.chooser.append(...this.schemes.map(({ name }) => element("option", {}, name)));
    this.chooser.addEventListener("change", () => {
      this.choose(this.schemes[this.chooser.selectedIndex]);
      changed();
    });
    // A job is about its systems.
    this.choose(this.schemes[classes.some((traits) => traits.rule !== null) ? 1 : 0]);
  }

  /** Changes to a scheme, with all its entries on. */
  choose(scheme = this.scheme) {
    this.scheme = scheme;
    this.chooser.selectedIndex = this.schemes.indexOf(scheme);
    this.off = new Set();
    const amounts = new Map();
    for (const traits of this.classes) {
      new Set(this.entriesOf(traits)).forEach((entry) => amounts.set(entry, (amounts.get(entry) ?? 0) + traits.amount));
    }
    for (const [key, entry] of scheme.entries) {
      if (amounts.has(entry) && !entry.isRest) amounts.set(entry, scheme.amounts?.[key] ?? amounts.get(entry));
    }
    const entries = [...new Set(this.scheme.entries.values()), this.negative].filter((entry) => amounts.has(entry));
    byId("legend").replaceChildren(...entries.map((entry) => this.line(entry, amounts.get(entry))));
  }

  /** Those that a class counts in. A mitre has two, and so has paint where zones overlap. */
  entriesOf(traits, scheme = this.scheme) {
    if (traits.kind === "negative") return [this.negative];
    return scheme.keys(traits).map((key) => scheme.entries.get(key)).filter(Boolean);
  }

  /** What each scheme calls a class, as pairs of texts. */
  factsOf(traits) {
    const names = (scheme) => [...new Set(this.entriesOf(traits, scheme))].map((entry) => entry.name).join(", ");
    const [first, ...others] = this.schemes;
    const facts = others.filter((scheme) => !scheme.addsNothing).map((scheme) => [scheme.name, names(scheme)]);
    return [["Here", names(first)], ...traits.kind === "negative" ? [] : facts].filter(([, text]) => text);
  }

  line(entry, amount) {
    const box = element("input", { type: "checkbox", checked: true });
    box.addEventListener("change", () => {
      this.off[box.checked ? "delete" : "add"](entry);
      this.changed();
    });
    const { name, colour, unit = "m²" } = entry;
    const figure = unit && `${grouped(amount, unit === "m" ? 2 : this.description.decimals)} ${unit}`;
    const key = element("span", { className: "key" }, name);
    key.style.setProperty("--key", `rgb(${colour})`);
    return element("label", {}, box, key, element("span", { className: "amount" }, figure));
  }
}

// The ways to colour the model, and the legend of the one that is chosen.

import { byId, element, grouped } from "./document.js";

/** The most coatings, spaces or zones that the legend lists one by one. */
const LISTED = 200;
const LINE_KINDS = { edge: "Edges", fillet: "Fillets", butt: "Butts" };

/**
 * A scheme has its entries by key, and gives the keys of a class. An entry that has `through` shows through what is in
 * front of it, with at least that strength.
 */
function schemes({ colours, coatings, spaces, zones, has_reach: hasReach }, classes) {
  const has = (kind) => classes.some((traits) => traits.kind === kind);
  const plain = (name) => ({ name, colour: colours.none });
  const listed = (all, noun, none) => {
    const rest = { ...all[LISTED], name: `${grouped(all.length - LISTED)} more ${noun}` };
    return new Map([...all.map((entry, rank) => [entry.id, rank < LISTED ? entry : rest]), [0, plain(none)]]);
  };
  const named = (entries) => new Map(Object.entries(entries));
  const ofPaint = (keys) => (traits) => traits.kind === "painted" ? keys(traits) : [];
  const enclosed = spaces.map((space, rank) => rank ? { ...space, through: 0.45, isInner: true } : space);
  const lines = Object.entries(LINE_KINDS).map(([kind, name]) => [kind, { name, colour: colours[kind], unit: "m" }]);
  const all = [
    {
      name: "Painted and hidden",
      entries: named({
        painted: { name: "Painted", colour: colours.painted },
        gross: { name: "Painted or hidden", colour: colours.painted },
        hidden: { name: "Hidden", colour: colours.hidden, through: 0.2 },
        doubt: { name: "In doubt", colour: colours.doubt, through: 0.6 },
      }),
      keys: (traits) => [traits.kind],
    },
    coatings.length && {
      name: "Coating or system",
      entries: listed(coatings, "coatings", "No coating"),
      keys: ofPaint((traits) => [traits.coating]),
    },
    spaces.length > 1 && {
      name: "Space",
      entries: listed(enclosed, "spaces", "No space"),
      keys: ofPaint((traits) => [traits.space]),
    },
    zones.length && {
      name: "Zone",
      entries: listed(zones, "zones", "No zone"),
      keys: ofPaint((traits) => traits.zones.length ? traits.zones : [0]),
    },
    hasReach && {
      name: "Reach",
      entries: named({
        false: { name: "Within reach", colour: colours.painted },
        true: { name: "Out of reach", colour: colours.beyond, through: 0.45 },
      }),
      keys: ofPaint((traits) => [String(traits.beyond)]),
    },
    Object.keys(LINE_KINDS).some(has) && {
      name: "Edges and joints",
      entries: new Map([...lines, ["painted", plain("Painted")]]),
      keys: (traits) => traits.kind === "mitre" ? ["edge", "butt"] : [traits.kind],
    },
  ];
  return all.filter((scheme) => scheme && (scheme === all[0] || has("painted")));
}

export class Legend {
  constructor(description, classes, changed) {
    Object.assign(this, { description, classes, changed, schemes: schemes(description, classes) });
    this.negative = { name: "Negative objects", colour: description.colours.none, unit: "" };
    this.chooser = byId("scheme");
    this.chooser.append(...this.schemes.map(({ name }) => element("option", {}, name)));
    this.chooser.addEventListener("change", () => {
      this.choose(this.chooser.value);
      changed();
    });
    // A job is about its systems.
    this.choose(this.schemes[classes.some((traits) => traits.rule !== null) ? 1 : 0].name);
  }

  /** Changes to a scheme, if the model has it, with all its entries on. */
  choose(name) {
    this.scheme = this.schemes.find((scheme) => scheme.name === name) ?? this.scheme;
    this.chooser.value = this.scheme.name;
    this.off = new Set();
    const amounts = new Map();
    for (const traits of this.classes) {
      const amount = traits.kind === "hidden" ? this.description.hidden_area : traits.amount;
      new Set(this.entriesOf(traits)).forEach((entry) => amounts.set(entry, (amounts.get(entry) ?? 0) + amount));
    }
    const entries = [...new Set(this.scheme.entries.values()), this.negative].filter((entry) => amounts.has(entry));
    byId("legend").replaceChildren(...entries.map((entry) => this.line(entry, amounts.get(entry))));
  }

  /** Those that a class counts in. A mitre has two, and so has paint where zones overlap. */
  entriesOf(traits, scheme = this.scheme) {
    if (traits.kind === "negative") return [this.negative];
    return scheme.keys(traits).map((key) => scheme.entries.get(key)).filter(Boolean);
  }

  /** What the schemes call a class. */
  namesOf(traits) {
    const names = (scheme) => this.entriesOf(traits, scheme).map((entry) => entry.name).join(", ");
    return [...new Set(this.schemes.map(names))].filter(Boolean);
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

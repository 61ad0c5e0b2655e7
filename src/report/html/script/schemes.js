// The ways to colour the model.

import { grouped } from "./document.js";
import { readLink, stagesOf } from "./links.js";

/** The most entries that a legend lists one by one. */
const LISTED = 200;
const LINE_KINDS = { edge: "Edges", fillet: "Fillets", butt: "Butts" };

/**
 * A scheme has its entries by key, and gives the keys of a class. Its `amounts` replace the sums of the classes, which
 * lack repeated triangles. It `suits` the rows that it is chosen for, by their link and their table's id. It
 * `addsNothing` to a part's card if others say the same. An entry that has `through` shows through what is in front of
 * it, with at least that strength.
 */
export function schemesOf(description, classes) {
  const { colours, coatings, stages, blocks, tanks, spaces, zones } = description;
  const has = (kind) => classes.some((traits) => traits.kind === kind);
  const plain = (name) => ({ name, colour: colours.none });
  const listed = (all, noun, none) => {
    const rest = { ...all[LISTED], name: `${grouped(all.length - LISTED)} more ${noun}`, isRest: true };
    return new Map([...all.map((entry, rank) => [entry.id, rank < LISTED ? entry : rest]), [0, plain(none)]]);
  };
  const named = (entries) => new Map(Object.entries(entries));
  const ofPaint = (keys) => (traits) => traits.kind === "painted" ? keys(traits) : [];
  // Hidden surfaces have a key only where they are coated.
  const ofCoated = (keys) => (traits) => traits.kind === "painted" ? keys(traits) : keys(traits).filter(Boolean);
  const orNone = (keys) => keys.length ? keys : [0];
  const inner = (entry) => ({ ...entry, through: 0.45, isInner: true });
  const tankSpaces = tanks.map(([{ id }, link]) => [id, readLink([link]).space]);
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
      amounts: { hidden: description.hidden_area },
      suits: (link) => link.warning && !link.uncovered,
    },
    coatings.length && {
      name: stages.length ? "System on top" : "Coating or system",
      entries: listed(coatings, "coatings", "No coating"),
      keys: ofPaint((traits) => [traits.coating]),
      suits: (link) => link.uncovered || !stages.length && (link.coating || link.stage),
    },
    stages.length && {
      name: "Systems of all stages",
      entries: listed(coatings, "coatings", "No coating"),
      keys: ofCoated((traits) => orNone([...stagesOf(traits).map(([id]) => id), traits.coating].filter(Boolean))),
      suits: (link) => link.coating,
      addsNothing: true,
    },
    stages.length > 1 && {
      name: "Stage on top",
      entries: listed(stages, "stages", "No coating"),
      keys: ofPaint((
        { stages, coating, rule },
      ) => [coating && 1 + stages.findIndex((own) => own[0] === coating && own[1] === rule)]),
    },
    ...stages.map(({ name, areas }, number) =>
      (number || Object.keys(areas).length) && {
        name: `Stage: ${name}`,
        entries: listed(coatings, "coatings", "Nothing in this stage"),
        keys: ofCoated((traits) => [traits.stages?.[number][0] ?? 0]),
        amounts: areas,
        suits: (link) => link.stage?.has(number),
      }
    ),
    blocks.length && {
      name: "Block",
      entries: listed(blocks.map((block) => ({ ...block, name: block.name || "(none)" })), "blocks", "No block"),
      keys: ofPaint((traits) => [traits.block ?? 0]),
      suits: (link) => link.block,
    },
    description.has_hold_back && {
      name: "Hold-back",
      entries: named({
        undefined: { name: "Not held back", colour: colours.painted },
        true: { name: "Held back", colour: colours.beyond },
      }),
      keys: ofPaint((traits) => [String(traits.held)]),
    },
    tanks.length && {
      name: "Tank",
      entries: listed(tanks.map(([tank]) => inner(tank)), "tanks", "No tank"),
      keys: ofPaint((traits) => orNone(tankSpaces.filter(([, own]) => own.has(traits.space)).map(([id]) => id))),
      suits: (_, table) => table === "tanks",
    },
    spaces.length > 1 && {
      name: "Space",
      entries: listed(spaces.map((space, rank) => rank ? inner(space) : space), "spaces", "No space"),
      keys: ofPaint((traits) => [traits.space]),
      suits: (link) => link.space || link.leak,
    },
    zones.length && {
      name: "Zone",
      entries: listed(zones, "zones", "No zone"),
      keys: ofPaint((traits) => orNone(traits.zones)),
      suits: (link) => link.zone,
    },
    description.has_reach && {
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
      suits: (link) => link.pair,
      addsNothing: true,
    },
  ];
  return all.filter((scheme) => scheme && (scheme === all[0] || has("painted")));
}

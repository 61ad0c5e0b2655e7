// How each piece is drawn: by the legend, the section, and what is shown alone.

/** The share of a negative object's colour that lies over what is behind it. */
const VEIL = 0.4;

/** A colour as a layer holds it. Only a line has the full strength. */
function packed([red, green, blue], strength) {
  return (red | green << 8 | blue << 16 | Math.round(255 * strength) << 24) >>> 0;
}

/** The ids that a row's link gives, as a set for each of its keys. */
export function readLink(link) {
  return Object.fromEntries(
    [...new URLSearchParams(link)].map(([key, ids]) => [key, new Set(ids.split(",").map(Number))]),
  );
}

/** The pieces that a link stands for. A warning brings along every object in which it puts some area in doubt. */
export function piecesOf({ object, zone, space, coating, warning }, pieces) {
  const objects = object && new Set(object);
  for (const piece of warning ? pieces : []) if (warning.has(piece.traits.warning)) objects.add(piece.object);
  const holds = (traits) =>
    traits.kind === "painted" && (!space || space.has(traits.space)) && (!coating || coating.has(traits.coating)) &&
    (!zone || traits.zones.some((id) => zone.has(id)));
  return pieces.filter((piece) =>
    (!objects || objects.has(piece.object) || objects.has(piece.mate)) &&
    (!(zone || space || coating) || holds(piece.traits))
  );
}

/**
 * Gives each piece its look. `shown` are those that are shown alone, or all; `isWhole` tells whether they are whole
 * bodies, and `zones` are those that they were chosen by.
 */
export function dress(model, { legend, shown, isWhole, zones, isCut, seesThrough }) {
  const grey = legend.negative.colour, capped = isWhole && [...legend.off].every((entry) => entry.unit !== undefined);
  const lookOf = (traits) => {
    const all = legend.entriesOf(traits), on = all.filter((entry) => !legend.off.has(entry));
    const entry = on.find(({ id }) => zones?.has(id)) ?? on.at(-1);
    if (traits.kind === "negative") return entry && { veil: packed(grey, VEIL) };
    if (traits.kind === "doubt") return entry && { through: packed(entry.colour, entry.through) };
    if (["edge", "fillet", "butt"].includes(traits.kind)) return entry && { solid: packed(entry.colour, 1) };
    // What the scheme says nothing of only completes the bodies.
    if (!all.length) return capped ? { solid: packed(grey, 0.5), capped, yields: true } : undefined;
    // A part that is switched off still shows where it is.
    if (!entry) return traits.kind === "hidden" ? undefined : surrounding;
    const showsThrough = seesThrough && entry.through && isWhole && !(entry.isInner && (isCut || !capped));
    const through = showsThrough && packed(entry.colour, entry.through), yields = traits.kind === "hidden";
    return { solid: !(through && yields && !isCut) && packed(entry.colour, 0.5), through, capped, yields };
  };
  const surrounding = { veil: packed(grey, 0), isSurrounding: true };
  const looks = new Map(model.classes.map((traits) => [traits, lookOf(traits)]));
  if (shown !== model.pieces) {
    for (const piece of model.pieces) {
      piece.look = ["painted", "gross"].includes(piece.traits.kind) ? surrounding : undefined;
    }
  }
  for (const piece of shown) piece.look = looks.get(piece.traits);
}

// How each piece is drawn: by the legend, the section, and what is shown alone.

import { isLine, isOfPaint } from "./links.js";

/** The share of a negative object's colour that lies over what is behind it. */
const VEIL = 0.4;

/** A colour as a layer holds it. Only a line has the full strength. */
function packed([red, green, blue], strength = 0.5) {
  return (red | green << 8 | blue << 16 | Math.round(255 * strength) << 24) >>> 0;
}

const isOuter = ({ kind }) => kind === "painted" || kind === "gross";

/** Gives each piece its look. `shown` are those that `link` stands for, and the rest are their faint surroundings. */
export function dress(model, { legend, link, shown, isCut, seesThrough }) {
  const grey = legend.negative.colour, surrounding = { veil: packed(grey, 0), isSurrounding: true };
  const entryOf = (traits) => {
    const on = legend.entriesOf(traits).filter((entry) => !legend.off.has(entry));
    return on.find(({ id }) => (link.zone ?? link.coating)?.has(id)) ?? on.at(-1);
  };
  // Whole bodies are closed, and a section shows their insides. Loose surfaces can be seen from behind.
  const capped = !isOfPaint(link) && model.classes.filter(isOuter).every(entryOf);
  const lookOf = (traits) => {
    const entry = entryOf(traits), yields = traits.kind === "hidden";
    if (traits.kind === "negative") return entry && { veil: packed(grey, VEIL) };
    if (traits.kind === "doubt") return entry && { through: packed(entry.colour, entry.through) };
    if (isLine(traits)) {
      return entry && { solid: packed(entry.colour, 1), through: link.pair && seesThrough && packed(entry.colour, 1) };
    }
    if (!entry && isOuter(traits)) return surrounding;
    // What has no colour of its own only completes the bodies.
    if (!entry) return capped ? { solid: packed(grey), capped, yields: true } : undefined;
    const showsThrough = seesThrough && entry.through && (yields || capped && !(entry.isInner && isCut));
    const through = showsThrough && packed(entry.colour, entry.through);
    const solid = !(through && yields && !isCut) && packed(entry.colour);
    const back = solid && !capped && packed(entry.colour.map((channel) => (channel + 255) / 2));
    return { solid, through, back, capped, yields };
  };
  const looks = new Map(model.classes.map((traits) => [traits, lookOf(traits)]));
  for (const piece of model.pieces) piece.look = isOuter(piece.traits) ? surrounding : undefined;
  for (const piece of shown) piece.look = looks.get(piece.traits);
}

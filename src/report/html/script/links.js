// What a row of a table stands for in the view.

export const isLine = ({ kind }) => ["edge", "fillet", "butt", "mitre"].includes(kind);

/** The ids that a row's link gives, as a set for each of its keys. Two objects are also given as its `pair`. */
export function readLink(row) {
  const lists = [...new URLSearchParams(row.at(-1))].map(([key, ids]) => [key, ids ? ids.split(",").map(Number) : []]);
  const [, pair] = lists.find(([key, ids]) => key === "object" && ids.length === 2) ?? [];
  return { ...Object.fromEntries(lists.map(([key, ids]) => [key, new Set(ids)])), pair };
}

/** Whether a link stands for some paint, and not for whole objects. */
export const isOfPaint = (link) => Boolean(link.zone || link.space || link.coating || link.stage || link.uncovered);

/** Whether a piece or a pin of two objects is between those of a pair. */
export const isBetween = ([a, b], own, mate) => a === own && b === mate || a === mate && b === own;

/** The coating and the rule that a class gets in each stage. */
export const stagesOf = (traits) => traits.stages ?? [[traits.coating, traits.rule]];

/** The pieces that a link stands for. */
export function piecesOf(link, pieces) {
  const { pair, warning, block } = link, objects = (link.object || block) && new Set(link.object);
  // A warning brings along every object in which it puts some area in doubt.
  for (const { traits, object } of objects && !pair ? pieces : []) {
    if (warning?.has(traits.warning) || block?.has(traits.block)) objects.add(object);
  }
  const hasObject = ({ object, mate, traits }) => {
    // Of a pair's lines and gaps, only those between the two are meant.
    if (pair && (isLine(traits) || traits.kind === "doubt")) {
      return traits.kind !== "edge" && isBetween(pair, object, mate);
    }
    return !objects || objects.has(object) || isLine(traits) && objects.has(mate);
  };
  return pieces.filter((piece) => hasObject(piece) && (!isOfPaint(link) || hasPaint(link, piece.traits)));
}

function hasPaint({ zone, space, coating, stage, rule, uncovered }, traits) {
  const isMeant = ([system, number], index) =>
    system && (!stage || stage.has(index)) && (!coating || coating.has(system)) && (!rule || rule.has(number));
  // A shop primer is on hidden surfaces too.
  if (coating || stage) return stagesOf(traits).some(isMeant);
  return traits.kind === "painted" && (!space || space.has(traits.space)) &&
    (!zone || traits.zones.some((id) => zone.has(id))) && (!uncovered || !traits.coating || uncovered.has(traits.rule));
}

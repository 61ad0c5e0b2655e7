// Making elements, and reading the data that the page holds.

export const { document } = globalThis;
export const byId = (id) => document.getElementById(id);

/** An element. Strings among its children become text, never markup. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A number with narrow spaces between its thousands. What rounds to zero has no sign. */
export function grouped(number, decimals = 0) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "negative" };
  return number.toLocaleString("en", digits).replaceAll(",", "\u202f");
}

/** A length in metres, to three digits and in the unit that suits it. */
export function distance(metres) {
  const [number, unit] = metres < 1 ? [metres * 1000, "mm"] : [metres, "m"];
  return `${Number(number.toPrecision(3))} ${unit}`;
}

/** What an element holds as compressed bytes in base 64, as a response to read it from. */
export function unpack(holder) {
  const text = atob(holder.textContent);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  holder.remove();
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

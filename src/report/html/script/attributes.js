// The objects' attributes, as people read and search them.

/** A decimal number with a long tail of digits or an exponent. Marks, codes and grades do not look like this. */
const RAW = /^[-+]?\d*\.\d{4,}$|^[-+]?\d\.?\d*e[-+]\d+$/i;

export class Attributes {
  /** From each object's id and its pairs of key and text. */
  constructor(lists = []) {
    this.lists = new Map(lists);
  }

  /** Numbers are rounded to three decimals or four digits, whichever is more, and zero has no sign. */
  of(object) {
    const rounded = (number) => String(Number(Math.abs(number) < 1 ? number.toPrecision(4) : number.toFixed(3)));
    const readable = (text) => RAW.test(text) ? rounded(Number(text)) : text.replace(/^\s*-(0\.0+)$/, "$1");
    return (this.lists.get(object) ?? []).map(([key, text]) => [key, readable(text)]);
  }

  /** Whether any of an object's texts holds a word, which is in lower case. */
  hold(object, word) {
    return this.lists.get(object)?.some(([, text]) => text.toLowerCase().includes(word));
  }
}

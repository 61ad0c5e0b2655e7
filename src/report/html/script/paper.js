// Laying the tables out for paper, whatever the reader has sorted, searched or chosen.

import { element, grouped } from "./document.js";
import { isText, textsOf } from "./table.js";

/** The rows that are printed of a table of parts, unless it is unfolded. Other tables are printed whole. */
const PRINTED = 200;
/** The most letters across a sheet, and the size of the type in points times the letters that then fit. */
const MOST_LETTERS = 130;
const SHEET = 820;
const LARGEST_TYPE = 8;
/** Text wraps at so many letters. */
const LONGEST_TEXT = 22;

export function prepareForPrint(tables) {
  let sheets = [];
  const clear = () => sheets.forEach((sheet) => sheet.remove());
  globalThis.addEventListener("afterprint", clear);
  globalThis.addEventListener("beforeprint", () => {
    clear();
    sheets = tables.map((table) => table.section.appendChild(paperOf(table)));
  });
}

function paperOf(table) {
  const { headings, given, foot } = table;
  const rows = !table.isOfParts ? given : table.unfolded ? table.inSight() : given.slice(0, PRINTED);
  const totals = foot ? [textsOf(foot.rows[0])] : [];
  const widths = headings.map((heading, column) => {
    const longest = [...rows, ...totals].reduce((most, row) => Math.max(most, row[column].length), 0);
    const words = heading.textContent.split(" ").map((word) => word.length);
    return 1.5 + Math.max(isText(heading) ? Math.min(longest, LONGEST_TEXT) : longest, ...words);
  });
  const parts = split(widths, headings.findLastIndex((heading) => heading.classList.contains("name")) + 1);
  const sheet = element("div", { className: "paper" });
  for (const columns of parts) {
    const cell = (tag, row) => (column) => element(tag, { className: headings[column].className }, row[column]);
    const line = (tag) => (row) => element("tr", {}, ...columns.map(cell(tag, row)));
    const body = element("tbody"), head = line("th")(textsOf(headings[0].parentElement));
    rows.forEach((row) => body.append(line("td")(row)));
    const part = element(
      "table",
      {},
      element("thead", {}, head),
      body,
      element("tfoot", {}, ...totals.map(line("td"))),
    );
    const letters = sum(columns.map((column) => widths[column]));
    columns.forEach((column, index) => head.cells[index].style.width = `${100 * widths[column] / letters}%`);
    sheet.appendChild(part).style.fontSize = `${Math.min(LARGEST_TYPE, SHEET / letters)}pt`;
  }
  const count = `${grouped(rows.length)} of ${grouped(given.length)} rows are printed.`;
  if (rows.length < given.length) {
    sheet.prepend(element("p", { className: "note" }, count, foot ? " The total is that of all." : ""));
  }
  return sheet;
}

/** The columns of each of the parts that a table needs to fit across a sheet. All have the first `repeated` ones. */
function split(widths, repeated) {
  const parts = [], first = [...widths.keys()].slice(0, repeated);
  const rest = sum(widths.slice(repeated)), count = Math.ceil(rest / (MOST_LETTERS - sum(widths.slice(0, repeated))));
  let before = 0;
  widths.slice(repeated).forEach((width, index) => {
    (parts[Math.floor((before + width / 2) / rest * count)] ??= [...first]).push(repeated + index);
    before += width;
  });
  return parts.length ? parts.filter(Boolean) : [first];
}

function sum(numbers) {
  return numbers.reduce((all, number) => all + number, 0);
}

"use strict";
// Sorts, filters and extends the tables. Only the rows that show are in the document.
const collator = new Intl.Collator("en", { numeric: true });
const grouped = (count) => count.toLocaleString("en").replaceAll(",", "\u202f");

function enliven(section) {
  const body = section.querySelector("tbody");
  const more = section.querySelector(".more");
  let rows = [...body.rows, ...(section.querySelector("template")?.content.querySelectorAll("tr") ?? [])];
  let limit = body.rows.length;
  let wanted = "";
  let extend;

  function show() {
    const found = wanted ? rows.filter((row) => names(row).includes(wanted)) : rows;
    body.replaceChildren();
    found.slice(0, limit).forEach((row) => body.append(row));
    if (!more) return;
    more.firstChild.textContent = `${grouped(body.rows.length)} of ${grouped(found.length)} rows`;
    extend.hidden = found.length <= limit;
    extend.textContent = found.length <= limit + step() ? "Show all" : `Show ${grouped(step())} more`;
  }

  function step() {
    return limit < 100 ? 200 : 2000;
  }

  function names(row) {
    row.names ??= [...row.querySelectorAll(".text")].map((cell) => cell.textContent.toLowerCase()).join("\n");
    return row.names;
  }

  function sort(heading) {
    const isText = heading.classList.contains("text");
    const before = heading.getAttribute("aria-sort");
    const sign = (before ? before === "descending" : isText) ? 1 : -1;
    const key = isText ? (text) => text : (text) => (text ? Number(text.replaceAll("\u202f", "")) : -1);
    const compare = isText ? collator.compare : (a, b) => a - b;
    const keyed = rows.map((row) => [key(row.children[heading.cellIndex].textContent.trim()), row]);
    rows = keyed.sort((a, b) => sign * compare(a[0], b[0])).map(([, row]) => row);
    section.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    show();
  }

  section.querySelectorAll("th").forEach((heading) => heading.addEventListener("click", () => sort(heading)));
  if (!more) return;
  extend = more.appendChild(document.createElement("button"));
  extend.addEventListener("click", () => {
    limit += step();
    show();
  });
  const search = Object.assign(document.createElement("input"), { type: "search", placeholder: "Find", ariaLabel: "Find" });
  search.addEventListener("input", () => {
    wanted = search.value.trim().toLowerCase();
    show();
  });
  section.prepend(search);
  show();
}

document.querySelectorAll("table").forEach((table) => enliven(table.closest("section")));
document.querySelectorAll("figure").forEach((figure) => {
  figure.addEventListener("click", () => figure.classList.toggle("large"));
});

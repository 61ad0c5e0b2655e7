// Sorting and searching a table, and turning its pages. Only the rows in sight are in the document.

import { element, grouped, unpack } from "./document.js";
import { readLink } from "./links.js";

const COLLATOR = new Intl.Collator("en", { numeric: true });
/** The rows on one page of a table of parts, and of any other. */
const PAGES = [15, 40];
/** The most rows that can be unfolded, to be read or printed. */
const UNFOLDED = 5000;

export const isText = (heading) => heading.classList.contains("text");
export const textsOf = (line) => [...line.cells].map((cell) => cell.textContent.replace(/\n$/, ""));

/** A row is the texts of its cells, and then its link. */
export class Table {
  static async of(section, attributes) {
    const data = section.querySelector(".rows");
    const written = [...section.querySelector("tbody").rows].map((line) => [...textsOf(line), line.dataset.link]);
    return new Table(section, data ? await unpack(data).json() : written, attributes);
  }

  constructor(section, rows, attributes) {
    Object.assign(this, { section, attributes, id: section.id, given: rows, rows, found: rows, first: 0 });
    this.headings = [...section.querySelectorAll("th")];
    [this.body, this.foot] = ["tbody", "tfoot"].map((tag) => section.querySelector(tag));
    this.isOfParts = section.classList.contains("parts");
    this.page = PAGES[this.isOfParts || this.id === "warnings" ? 0 : 1];
    for (const heading of this.headings) {
      heading.replaceChildren(element("button", { onclick: () => this.sort(heading) }, heading.textContent.trim()));
    }
    if (rows.length > this.page || this.id === "objects") this.addControls();
  }

  /** Calls back with each linked row that is clicked or entered. The arrows then go on to the rows beside it. */
  onChoice(choose) {
    const rowAt = (event, step = 0) => this.found[this.first + event.target.closest("tr").sectionRowIndex + step];
    const chosen = (row) => {
      if (!row?.at(-1)) return;
      choose(row);
      this.lineOf(row).focus({ preventScroll: true });
    };
    this.body.addEventListener("click", (event) => globalThis.getSelection().isCollapsed && chosen(rowAt(event)));
    this.body.addEventListener("keydown", (event) => {
      const step = { Enter: 0, " ": 0, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step === undefined || step && rowAt(event) !== this.marked) return;
      event.preventDefault();
      chosen(rowAt(event, step));
    });
    this.linked = true;
    this.draw();
  }

  /** Marks a row and turns to its page, or given nothing marks none. */
  mark(row) {
    this.body.querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.marked = row;
    if (!row) return;
    if (!this.found.includes(row)) {
      this.search.value = "";
      this.filter();
    }
    if (!this.lineOf(row)) this.turnTo(this.found.indexOf(row));
    this.lineOf(row).ariaCurrent = "true";
  }

  /** Scrolls the page to a row. */
  reveal(row) {
    this.mark(row);
    this.lineOf(row).scrollIntoView({ block: "center", inline: "start" });
    this.lineOf(row).focus({ preventScroll: true });
  }

  /** The headings and the texts of a row's cells that are not empty. */
  facts(row) {
    return this.headings.map((heading, column) => [heading.textContent, row[column]]).filter(([, text]) => text);
  }

  /** The texts of a row's cells whose headings have a class. */
  cells(row, kind) {
    return row.filter((_, column) => this.headings[column]?.classList.contains(kind));
  }

  lineOf(row) {
    return this.body.rows[this.found.indexOf(row) - this.first];
  }

  addControls() {
    this.search = element("input", { type: "search", placeholder: "Find", ariaLabel: "Find" });
    this.search.addEventListener("input", () => this.filter());
    this.section.prepend(this.search);
    const button = (label, onclick) => element("button", { onclick }, label);
    this.controls = [
      element("span", { ariaLive: "polite" }),
      button("Previous", () => this.turnTo(this.first - 1)),
      button("Next", () => this.turnTo(this.first + this.size())),
      button("", () => {
        this.unfolded = !this.unfolded;
        this.turnTo(0);
        if (!this.unfolded) this.section.scrollIntoView({ block: "nearest" });
      }),
    ];
    this.section.querySelector(".more")?.remove();
    this.section.append(element("p", { className: "more" }, ...this.controls));
    this.draw();
  }

  size() {
    return this.unfolded ? UNFOLDED : this.page;
  }

  inSight() {
    return this.found.slice(this.first, this.first + this.size());
  }

  /** Turns to the page that has a row. */
  turnTo(index) {
    this.first = Math.floor(Math.max(0, Math.min(index, this.found.length - 1)) / this.size()) * this.size();
    this.draw();
  }

  /** Keeps the rows that have the number that is searched for, and then those that have all its words. */
  filter() {
    const wanted = this.search?.value.trim().toLowerCase();
    const hasNumber = (row) => this.cells(row, "id").includes(wanted);
    const hasWords = (row) => {
      const text = this.cells(row, "text").join("\n").toLowerCase(), objects = [...readLink(row).object ?? []];
      const has = (word) => text.includes(word) || objects.some((id) => this.attributes.hold(id, word));
      return !hasNumber(row) && wanted.split(/\s+/).every(has);
    };
    this.found = wanted ? [...this.rows.filter(hasNumber), ...this.rows.filter(hasWords)] : this.rows;
    this.turnTo(0);
  }

  sort(heading) {
    const before = heading.getAttribute("aria-sort");
    const sign = (before ? before === "descending" : heading.className) ? 1 : -1;
    const key = isText(heading) ? (text) => text : (text) => (text ? Number(text.replaceAll("\u202f", "")) : -1);
    const compare = isText(heading) ? COLLATOR.compare : (a, b) => a - b;
    const keyed = this.rows.map((row) => [key(row[heading.cellIndex]), row]);
    this.rows = keyed.sort((a, b) => sign * compare(a[0], b[0])).map(([, row]) => row);
    this.headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.filter();
  }

  draw() {
    this.body.replaceChildren(...this.inSight().map((row) => this.line(row)));
    if (!this.controls) return;
    const [status, previous, next, folder] = this.controls, count = this.found.length;
    const last = this.first + this.body.rows.length;
    status.textContent = count ? `Rows ${grouped(this.first + 1)} to ${grouped(last)} of ${grouped(count)}` : "No rows";
    // A button that is disabled would lose the focus.
    [previous.ariaDisabled, next.ariaDisabled] = [this.first === 0, last === count];
    previous.hidden = next.hidden = count <= this.size();
    folder.hidden = count <= this.page;
    folder.textContent = this.unfolded ? "Fold" : `Unfold ${grouped(Math.min(count, UNFOLDED))} rows`;
    // The total is not that of the rows that were found.
    if (this.foot) this.foot.hidden = count < this.rows.length;
  }

  line(row) {
    const cells = this.headings.map((heading, column) => {
      const cell = element("td", {
        className: heading.className,
        title: isText(heading) && this.isOfParts ? row[column] : "",
      }, row[column]);
      cell.dataset.heading = heading.textContent;
      return cell;
    });
    const line = element("tr", this.linked && row.at(-1) ? { className: "linked", tabIndex: 0 } : {}, ...cells);
    if (row === this.marked) line.ariaCurrent = "true";
    return line;
  }
}

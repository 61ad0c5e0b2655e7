// Sorting, searching and scrolling a table. Only the rows in sight are in the document.

import { element, grouped, unpack } from "./document.js";

const COLLATOR = new Intl.Collator("en", { numeric: true });
/** The pixels of scrolling that bring one more row, and the most that every browser can scroll. */
const ROW_HEIGHT = 32;
const LONGEST_SCROLL = 8e6;
/** The most rows that can be unfolded, to be read or printed. */
const UNFOLDED = 5000;

/** A row is the texts of its cells, and then its link. */
export class Table {
  static async of(section) {
    const data = section.querySelector(".rows");
    const texts = (row) => [...[...row.cells].map((cell) => cell.textContent.replace(/\n$/, "")), row.dataset.link];
    return new Table(section, data ? await unpack(data).json() : [...section.querySelector("tbody").rows].map(texts));
  }

  constructor(section, rows) {
    this.section = section;
    this.title = section.querySelector("h2").textContent;
    this.headings = [...section.querySelectorAll("th")];
    this.body = section.querySelector("tbody");
    this.scroller = section.querySelector(".scroll");
    this.rows = this.found = rows;
    this.inSight = this.body.rows.length;
    this.first = 0;
    this.headings.forEach((heading) => heading.addEventListener("click", () => this.sort(heading)));
    if (rows.length > this.inSight) this.addScrolling();
  }

  /** Calls back with each row that is clicked, or that Enter is pressed on, if it has a link. */
  onChoice(choose) {
    const chosen = (event) => {
      const row = this.found[this.first + event.target.closest("tr")?.sectionRowIndex];
      if (row?.at(-1) && globalThis.getSelection().isCollapsed) choose(row);
    };
    this.body.addEventListener("click", chosen);
    this.body.addEventListener("keydown", (event) => event.key === "Enter" && chosen(event));
    this.linked = true;
    this.draw();
  }

  /** Marks a row and brings it into the table's sight, or given nothing marks none. */
  mark(row) {
    if (!row && !this.marked) return;
    this.marked = row;
    if (row && !this.found.includes(row)) {
      this.search.value = "";
      this.filter();
    }
    const index = this.found.indexOf(row);
    if (row && (index < this.first || index >= this.first + this.count())) this.goTo(index - (this.inSight >> 1));
    else this.draw();
  }

  /** Scrolls the page to a row. */
  reveal(row) {
    this.mark(row);
    const line = this.body.querySelector("[aria-current]"), { top, height } = line.getBoundingClientRect();
    globalThis.scrollBy(0, top + (height - globalThis.innerHeight) / 2);
    line.focus({ preventScroll: true });
  }

  /** The headings and the texts of a row's cells that are not empty. */
  facts(row) {
    return this.headings.map((heading, column) => [heading.textContent.trim(), row[column]]).filter(([, text]) => text);
  }

  addScrolling() {
    this.search = element("input", { type: "search", placeholder: "Find", ariaLabel: "Find" });
    this.search.addEventListener("input", () => this.filter());
    this.section.prepend(this.search);
    this.folder = element("button");
    this.folder.addEventListener("click", () => {
      this.unfolded = !this.unfolded;
      this.goTo(0);
    });
    this.section.querySelector(".more").append(this.folder);
    // The table sticks to the top of its box, while a longer track scrolls by behind it.
    this.track = this.scroller.appendChild(element("div", {}, this.body.parentElement));
    this.scroller.classList.add("long");
    this.scroller.tabIndex = 0;
    this.scroller.addEventListener("scroll", () => {
      const share = Math.min(1, Math.max(0, this.scroller.scrollTop / (this.travel() || 1)));
      const first = Math.round(share * this.lastFirst());
      if (first === this.first) return;
      this.first = first;
      this.draw();
    });
    new globalThis.ResizeObserver(() => this.fitBox()).observe(this.body.parentElement);
    this.draw();
  }

  count() {
    return Math.min(this.found.length, this.unfolded ? UNFOLDED : this.inSight);
  }

  lastFirst() {
    return this.found.length - this.count();
  }

  travel() {
    return Math.min(this.lastFirst() * ROW_HEIGHT, LONGEST_SCROLL);
  }

  goTo(first) {
    this.first = Math.max(0, Math.min(first, this.lastFirst()));
    this.draw();
    this.scroller.scrollTop = this.travel() * this.first / (this.lastFirst() || 1);
  }

  filter() {
    const wanted = this.search?.value.trim().toLowerCase();
    const holds = (row) => this.headings.some((th, at) => isText(th) && row[at].toLowerCase().includes(wanted));
    this.found = wanted ? this.rows.filter(holds) : this.rows;
    this.goTo(0);
  }

  sort(heading) {
    const before = heading.getAttribute("aria-sort");
    const sign = (before ? before === "descending" : isText(heading)) ? 1 : -1;
    const key = isText(heading) ? (text) => text : (text) => (text ? Number(text.replaceAll("\u202f", "")) : -1);
    const compare = isText(heading) ? COLLATOR.compare : (a, b) => a - b;
    const keyed = this.rows.map((row) => [key(row[heading.cellIndex]), row]);
    this.rows = keyed.sort((a, b) => sign * compare(a[0], b[0])).map(([, row]) => row);
    this.headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.filter();
  }

  draw() {
    this.body.replaceChildren(...this.found.slice(this.first, this.first + this.count()).map((row) => this.line(row)));
    if (!this.track) return;
    const [first, last, all] = [this.first + 1, this.first + this.count(), this.found.length].map((n) => grouped(n));
    this.folder.previousSibling.textContent = this.found.length ? `Rows ${first} to ${last} of ${all}` : "No rows";
    this.folder.hidden = this.found.length <= this.inSight;
    this.folder.textContent = this.unfolded ? "Fold" : `Unfold ${grouped(Math.min(this.found.length, UNFOLDED))} rows`;
    this.track.style.height = `calc(100% + ${this.travel()}px)`;
    this.scroller.classList.toggle("clipped", this.lastFirst() > 0);
    this.fitBox();
  }

  line(row) {
    const cells = this.headings.map((heading, column) =>
      element(
        "td",
        { className: heading.className, title: this.track && isText(heading) ? row[column] : "" },
        row[column],
      )
    );
    const line = element("tr", this.linked && row.at(-1) ? { className: "linked", tabIndex: 0 } : {}, ...cells);
    if (row === this.marked) line.setAttribute("aria-current", "true");
    return line;
  }

  fitBox() {
    const bar = this.scroller.offsetHeight - this.scroller.clientHeight;
    this.scroller.style.height = `${Math.ceil(this.body.parentElement.getBoundingClientRect().height) + bar}px`;
  }
}

function isText(heading) {
  return heading.classList.contains("text");
}

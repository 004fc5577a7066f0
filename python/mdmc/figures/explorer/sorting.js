// Makes a table's headings buttons that sort it.
/* global button */
/* exported makeSortable */

function makeSortable(table) {
  const headings = Array.from(table.tHead.rows[0].cells);
  const collator = new Intl.Collator("en", {numeric: true});
  headings.forEach((heading, column) => {
    heading.replaceChildren(button(heading.textContent, {}));
    heading.addEventListener("click", () => {
      const ascending = heading.getAttribute("aria-sort") !== "ascending";
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
      const rows = Array.from(table.tBodies[0].rows, row => ({row, text: row.cells[column].textContent}));
      const order = (a, b) => Number.isNaN(a - b) ? collator.compare(a, b) : a - b;
      rows.sort((a, b) => (a.text === "–") - (b.text === "–") || (ascending ? 1 : -1) * order(a.text, b.text));
      table.tBodies[0].append(...rows.map(entry => entry.row));
    });
  });
}

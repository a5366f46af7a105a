"use strict";

// Sorting: a click on a heading sorts up, and the next one down. Cells that start
// with a number sort by it; those with no value stay last.
for (const table of document.querySelectorAll("table")) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach(h => h.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...table.tBodies[0].rows].map(row => {
      const text = row.cells[column].textContent;
      return { row, text, number: parseFloat(text.replaceAll(",", "").replace("∞", "Infinity")), empty: text === "" || text === "–" };
    });
    rows.sort((a, b) => a.empty - b.empty || isNaN(a.number) - isNaN(b.number) ||
      sign * (a.number - b.number || a.text.localeCompare(b.text)));
    table.tBodies[0].append(...rows.map(r => r.row));
  }));
}

// Filtering: a choice applies to the tables that list cells and have a column of
// that name, and to the figures below it that say what they show.
const form = document.getElementById("filters");

function applyFilters() {
  const chosen = [...form.querySelectorAll("select")].filter(select => select.selectedIndex > 0);
  for (const table of document.querySelectorAll("table")) {
    const names = [...table.tHead.rows[0].cells].map(cell => cell.textContent);
    if (!names.includes("target")) continue;
    const rows = [...table.tBodies[0].rows];
    for (const row of rows) {
      row.hidden = chosen.some(c => names.includes(c.name) && row.cells[names.indexOf(c.name)].textContent !== c.value);
    }
    const shown = rows.filter(row => !row.hidden).length;
    table.createCaption().textContent = `${shown} of ${rows.length} rows`;
    table.caption.hidden = shown === rows.length;
  }
  for (const figure of document.querySelectorAll("#figures ~ figure")) {
    const shows = JSON.parse(figure.dataset.shows);
    figure.hidden = chosen.some(c => shows.some(s => s.column === c.name && !s.values.includes(c.value)));
  }
}

if (form) {
  form.hidden = false;
  form.addEventListener("change", applyFilters);
  form.addEventListener("reset", () => setTimeout(applyFilters));
  window.addEventListener("pageshow", applyFilters);
}

// The tables of trees and taxa. A heading sorts by its column, and a name shows it beside the tree.
const ROWS_AT_ONCE = 15;

// Each row has a `choose` action, and `cells` of which the first is its name.
function sortableTable(parent, headings, rows) {
  const table = add(parent, "table", { class: "sortable" }), head = add(add(table, "thead"), "tr"), body = add(table, "tbody");
  const more = add(parent, "button", { class: "screen" });
  const collator = new Intl.Collator("en", { numeric: true });
  let shown = ROWS_AT_ONCE;

  function fill() {
    body.replaceChildren();
    for (const { cells: [name, ...values], choose } of rows.slice(0, shown)) {
      const row = add(body, "tr");
      add(add(row, "td"), "button", {}, name).onclick = () => (choose(), byId("supertree").scrollIntoView());
      values.forEach((value, at) => {
        const isScore = at === values.length - 1;
        add(row, "td", {}, value === null ? "none" : isScore ? value.toFixed(2) : number(value));
      });
    }
    more.hidden = shown >= rows.length;
    more.textContent = `Show more of the ${number(Math.max(0, rows.length - shown))} others`;
  }

  function sortBy(column) {
    const cell = head.children[column], now = cell.getAttribute("aria-sort");
    const sign = (now ? now === "descending" : column === 0) ? 1 : -1;
    for (const other of head.children) other.removeAttribute("aria-sort");
    cell.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort(({ cells: { [column]: a } }, { cells: { [column]: b } }) =>
      a === null || b === null ? (a === null) - (b === null) : sign * (column ? a - b : collator.compare(a, b)));
    fill();
  }

  headings.forEach((heading, column) => (add(add(head, "th"), "button", {}, heading).onclick = () => sortBy(column)));
  more.onclick = () => ((shown *= 5), fill());
  sortBy(headings.length - 1);
}

const leafOf = new Map(data.taxon.map((taxon, node) => [taxon, node]));
sortableTable(
  byId("trees-table"),
  ["Tree", "Taxa", "Branches", "Against", "Share"],
  data.inputs.map((own) => ({ cells: [own.title, own.size, own.branches, own.contradicted, own.conflict], choose: () => chooseInput(own) })),
);
sortableTable(
  byId("taxa-table"),
  ["Taxon", "Trees", "Moved by"],
  data.taxa.map(([taxon, trees, score]) => ({ cells: [data.names[taxon], trees, score], choose: () => chooseLeaf(leafOf.get(taxon)) })),
);

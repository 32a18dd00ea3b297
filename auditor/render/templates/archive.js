// Only one page of rows is in the document at a time, so the table stays quick however many reports there are.
const PAGE_SIZE = 50;
const SEVERITIES = ["error", "doubt", "warning", "note"];
const FACETS = ["status", "codes", "causes"];
const LARGEST_FIRST = ["errors", "doubts", "warnings", "understated", "unchecked"];
const byId = (id) => document.getElementById(id);
const { rows, meanings } = JSON.parse(byId("data").textContent);
const collator = new Intl.Collator(undefined, { numeric: true });
const view = { key: "rank", direction: 1, page: 0, matching: rows };
const folder = sharedFolder(rows.map((row) => row.path));

const severities = new Map(); // the gravest that each code has in this archive

rows.forEach((row, index) => {
  for (const [severity, code] of row.findings) {
    if (SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(severities.get(code) ?? "note")) severities.set(code, severity);
  }
  row.rank = index + 1;
  row.words = [row.path, row.fcc_id, row.model, row.report_number, row.date, row.findings.flat().join(" ")].join(" ").toLowerCase();
});

function sharedFolder(paths) {
  let shared = (paths[0] ?? "").replace(/[^/\\]*$/, "");
  for (const path of paths) while (!path.startsWith(shared)) shared = shared.replace(/[^/\\]*[/\\]$/, "");
  return shared;
}

// Text from reports enters the page only as text nodes.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function drawChart(facet) {
  const counts = new Map();
  for (const row of rows) for (const value of [row[facet]].flat()) counts.set(value, (counts.get(value) ?? 0) + 1);
  const tone = (value) => (facet === "status" ? value : severities.get(value) ?? "error");
  const sorted = [...counts].sort((a, b) => SEVERITIES.indexOf(tone(a[0])) - SEVERITIES.indexOf(tone(b[0])) || b[1] - a[1]);
  const largest = Math.max(...counts.values());
  const select = byId(`filter-${facet}`), chart = byId(`chart-${facet}`);
  if (!sorted.length) chart.append(element("p", "aside", "None."));
  for (const [value, count] of sorted) {
    const length = element("span", "length");
    length.style.width = `${(100 * count) / largest}%`;
    const bar = element("button", `bar ${tone(value)}`, element("span", "", value), length, element("span", "number", count.toLocaleString("en")));
    Object.assign(bar, { value, title: meanings[value] ?? "" });
    bar.addEventListener("click", () => {
      select.value = select.value === value ? "" : value;
      filter();
    });
    chart.append(bar);
    select.append(new Option(value, value));
  }
  select.addEventListener("change", filter);
}

function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  view.matching = rows.filter((row) => words.every((word) => row.words.includes(word)));
  for (const facet of FACETS) {
    const chosen = byId(`filter-${facet}`).value;
    if (chosen) view.matching = view.matching.filter((row) => [row[facet]].flat().includes(chosen));
    for (const bar of byId(`chart-${facet}`).querySelectorAll(".bar")) bar.setAttribute("aria-pressed", bar.value === chosen);
  }
  showPage(0);
}

function sortBy(key, direction) {
  Object.assign(view, { key, direction });
  const order = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
  rows.sort((a, b) => (a[key] === null) - (b[key] === null) || (a[key] !== null && direction * order(a[key], b[key])) || a.rank - b.rank);
  for (const button of document.querySelectorAll("[data-sort]")) {
    button.parentElement.setAttribute("aria-sort", button.dataset.sort !== key ? "none" : direction > 0 ? "ascending" : "descending");
  }
  filter();
}

function fileCell(row) {
  const name = element("span", "", row.path.slice(folder.length));
  name.title = row.path;
  if (!row.findings.length) return name;
  const items = row.findings.map(([severity, code, place, message]) =>
    element("li", "", element("span", `badge ${severity}`, severity), " ", element("b", "", code), place ? `, ${place}: ` : ": ", message));
  if (row.more) items.push(element("li", "aside", `and ${row.more} more`));
  return element("details", "", element("summary", "", name, element("div", "aside", row.codes.join(", "))), element("ul", "", ...items));
}

function remarks(row) {
  const proven = row.status === "discrepancies" && !row.outdated;
  return [
    row.changed && element("div", "changed", proven ? "verdict changes" : "verdict may change"),
    row.outdated && element("div", "aside", "earlier release"),
    row.dismissed && element("div", "aside", `${row.dismissed} dismissed`),
    row.corrected && element("div", "aside", `checks on a correction: ${row.corrected}`),
  ].filter(Boolean);
}

function tableRow(row) {
  return element("tr", "",
    element("td", "number", row.rank),
    element("td", "", element("span", `badge ${row.status}`, row.status), ...remarks(row)),
    element("td", "file", fileCell(row)),
    element("td", "", row.fcc_id ?? ""),
    element("td", "", row.model ?? ""),
    element("td", "number", row.errors),
    element("td", "number", row.doubts),
    element("td", "number", row.warnings),
    element("td", "number", row.understated ? `${Number(row.understated.toPrecision(3))}×` : ""),
    element("td", "aside", row.results));
}

function showPage(page) {
  const total = view.matching.length, first = page * PAGE_SIZE, last = Math.min(first + PAGE_SIZE, total);
  view.page = page;
  byId("rows").replaceChildren(...view.matching.slice(first, last).map(tableRow));
  byId("shown").textContent = total ? `${first + 1}–${last} of ${total.toLocaleString("en")}` : "No report matches";
  byId("previous").disabled = page === 0;
  byId("next").disabled = last === total;
}

FACETS.forEach(drawChart);
byId("search").addEventListener("input", filter);
byId("previous").addEventListener("click", () => showPage(view.page - 1));
byId("next").addEventListener("click", () => showPage(view.page + 1));
for (const button of document.querySelectorAll("[data-sort]")) {
  const key = button.dataset.sort;
  button.addEventListener("click", () => sortBy(key, view.key === key ? -view.direction : LARGEST_FIRST.includes(key) ? -1 : 1));
}
sortBy("rank", 1);

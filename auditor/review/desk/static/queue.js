// The queue. The server sorts, filters and pages it, so its length costs the page nothing.
import { get, request } from "./api.js";
import { badge, button, byId, element, focus, redraw, say } from "./dom.js";

const FACETS = ["status", "code", "decision"];
const DECISIONS = { open: "to decide", done: "all decided", confirmed: "has confirmed", dismissed: "has dismissed" };
const ABSENCES = { moved: "Moved or deleted since the scan", changed: "Changed since the scan" };
const wanted = { search: "", status: "", code: "", decision: "", page: 0 };
let shown = null, asked = 0, lastOpened = null;

export const queueScreen = {
  async enter(desk) {
    document.title = "MPE review desk";
    byId("subject").textContent = desk.subject;
    await refresh();
    if (lastOpened) focus(lastOpened);
  },
  refresh,
  keys: { j: () => step(1), k: () => step(-1), "/": () => byId("filter-search").focus(), a: () => byId("picker").click() },
};

export function noteOpened(id) {
  lastOpened = id;
}

// In the order last shown: a report that sinks once it is decided must not make the next one jump.
export async function neighbour(id, by) {
  if (!shown?.rows.some((row) => row.id === id)) await refresh();
  const next = shown.rows[shown.rows.findIndex((row) => row.id === id) + by];
  if (next || !(by > 0 ? hasLater() : shown.page > 0)) return next?.id;
  await change({ page: shown.page + by });
  return shown.rows.at(by > 0 ? 0 : -1).id;
}

const hasLater = () => shown.first + shown.rows.length < shown.matching;

function change(changes) {
  Object.assign(wanted, { page: 0 }, changes);
  return refresh();
}

async function refresh() {
  const turn = ++asked, answer = await get("queue", wanted);
  if (turn === asked && JSON.stringify(answer) !== JSON.stringify(shown)) draw((shown = answer));
  return true;
}

function draw({ total, matching, first, page, rows, counts }) {
  byId("welcome").hidden = total > 0;
  byId("listing").hidden = total === 0;
  for (const facet of FACETS) drawOptions(facet, counts[facet]);
  redraw(byId("rows"), rows.map(tableRow));
  byId("shown").textContent = matching ? `${first + 1}–${first + rows.length} of ${matching.toLocaleString("en")}` : "No report matches";
  byId("earlier").disabled = page === 0;
  byId("later").disabled = !hasLater();
  byId("earlier").hidden = byId("later").hidden = page === 0 && !hasLater();
}

function drawOptions(facet, counts) {
  const select = byId(`filter-${facet}`);
  const values = [...new Set([...Object.keys(counts), wanted[facet]])].filter(Boolean);
  const words = (value) => (facet === "decision" ? DECISIONS[value] : value);
  const options = [new Option("all", ""), ...values.map((value) => new Option(`${words(value)} (${(counts[value] ?? 0).toLocaleString("en")})`, value))];
  if (options.map((option) => option.text).join() !== [...select.options].map((option) => option.text).join()) select.replaceChildren(...options);
  select.value = wanted[facet];
}

function tableRow(row) {
  const link = element("a", { href: `#${row.id}`, "data-focus": row.id }, row.name);
  const flags = [ABSENCES[row.absence], row.outdated && "Audited by an earlier release"].filter(Boolean);
  const kinds = row.status === "unreadable" ? [] : Object.entries(row.kinds ?? {}).filter(([kind]) => kind !== "dismissed");
  return element("tr", { onclick: ({ target }) => target.closest("a, button") || link.click() },
    element("td", {}, row.status ? badge(row.status) : element("span.soft", {}, "waiting…")),
    element("td.file", {},
      link, row.identity && element("span.soft.small", {}, row.identity), flags.map((flag) => badge("warning", flag)),
      row.headline && element("p.soft", {}, row.headline)),
    element("td", {}, element("p.kinds", {}, kinds.map(([kind, words]) => element(`span.${kind}`, {}, words))), element("p.soft.small", {}, row.results)),
    element("td", {},
      row.open ? element("b", {}, `${row.open} to decide`) : row.confirmed || row.dismissed ? element("b.decided", {}, "✓ Decided") : "",
      element("p.soft.small", {}, ["confirmed", "dismissed"].filter((key) => row[key]).map((key) => `${row[key]} ${key}`).join(", "))),
    element("td", {}, row.dropped && button("quiet", "Remove", "", () => remove(row), { "aria-label": `Remove ${row.name}` })));
}

async function remove(row) {
  await request(`reports/${row.id}`, {}, { method: "DELETE" });
  say("the desk's copy is deleted; its review is kept");
  await refresh();
}

function step(by) {
  const links = [...byId("rows").querySelectorAll("a")];
  links[Math.max(links.indexOf(document.activeElement) + by, 0)]?.focus();
}

byId("filter-search").addEventListener("input", ({ target }) => change({ search: target.value }));
byId("filter-search").addEventListener("keydown", ({ key }) => key === "Enter" && setTimeout(step, 0, 1));
for (const facet of FACETS) byId(`filter-${facet}`).addEventListener("change", ({ target }) => change({ [facet]: target.value }));
byId("earlier").addEventListener("click", () => change({ page: shown.page - 1 }));
byId("later").addEventListener("click", () => change({ page: shown.page + 1 }));

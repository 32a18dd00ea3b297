// One report beside its findings: what is chosen, and what each action does.
import { Refusal, get, post } from "./api.js";
import { button, byId, capital, element, focus, say } from "./dom.js";
import { drawPanel, groupsOf } from "./panel.js";
import { neighbour, noteOpened } from "./queue.js";
import { askReading } from "./reading.js";
import { offerDownloads } from "./sending.js";
import { changeZoom, drawFigures, focusPage, keyOf, reveal, showNotice, showSheet, tint } from "./sheets.js";

const ABSENCES = {
  moved: ["This file has been moved or deleted", "Drop it here to see its pages and review it."],
  changed: ["This file has changed since the scan", "The findings are of the earlier content. Scan again, or drop the file here, to review it as it is now."],
};
const IDENTITY = { fcc_id: "FCC ID", model: "Model", report_number: "Report", date: "Dated" };
// `state` is replaced for each report, so a late answer about an earlier one can tell that it is late.
let desk, state = {}, turn = Promise.resolve();

const items = () => groupsOf(state.view).flatMap((group) => group.items);
const chosen = () => items().find((item) => item.key === state.chosen);
const placesOf = (item) => item?.marks.map((mark) => mark.place).filter(Boolean) ?? [];
const mayDecide = () => state.view.readable && chosen()?.code;

const actions = {
  choose(key) {
    Object.assign(state, { chosen: key, form: null });
    drawChoice();
    reveal(placesOf(chosen()));
    focus(key, { preventScroll: true });
    byId("panel").querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  },
  ask(form) {
    state.form = form;
    drawChoice();
    focus(form ?? state.chosen ?? "");
  },
  decide(action, remark = "") {
    const finding = state.chosen, order = items().map((item) => item.key), at = order.indexOf(finding);
    const after = [...order.slice(at + 1), ...order.slice(0, at)];
    const next = ["confirm", "dismiss"].includes(action) && after.find((key) => state.view.findings.some((f) => f.key === key && f.open));
    const saved = change("decisions", { finding, action, remark }, { confirm: "confirmed", dismiss: "dismissed", reopen: "open again", remark: "remark saved" }[action]);
    // At once, so that the next key, however quick, is for the next finding.
    if (next) actions.choose(next);
    return saved;
  },
  correct: (order) => change("corrections", order, "audited again"),
  supply: (order) => change("inputs", order, "audited again"),
  correctChosen: () => correctAt(placesOf(chosen())[0]),
  point: (places) => tint("pointed", places),
  visit(place) {
    reveal([place]);
    focusPage(place);
  },
};

// Requests about a report go one at a time, so that no answer overtakes a newer one.
function inTurn(work) {
  const done = turn.then(work);
  turn = done.catch(() => {});
  return done;
}

function change(kind, order, words) {
  const own = state, { form, chosen: before } = state;
  document.body.classList.add("busy");
  return inTurn(async () => {
    const view = await post(`reports/${own.id}/${kind}`, order).finally(() => document.body.classList.remove("busy"));
    if (own !== state) return;
    say(kind === "decisions" ? words : `${words}. ${view.results}`);
    if (state.form === form && state.chosen === before) state.form = null;
    show(view);
    if (!state.form && state.chosen && !document.querySelector("dialog[open]")) actions.choose(state.chosen);
  });
}

function show(view) {
  const reading = JSON.stringify([view.digest, view.corrections, view.inputs]), draft = state.form && document.activeElement.value;
  const figure = state.view && placesOf(chosen())[0];
  state.view = view;
  if (!chosen()) state.chosen = ((figure && itemAt(figure)) || items()[0])?.key;
  document.title = `${view.name} · MPE review desk`;
  byId("report-name").textContent = view.name;
  byId("identity").textContent = Object.entries(view.identity).map(([key, value]) => `${IDENTITY[key]} ${value}`).join(" · ");
  byId("send-button").disabled = view.status === "unreadable";
  drawMarks();
  if (draft) document.activeElement.value = draft;
  if (view.readable && reading !== state.reading) loadNumbers(state, (state.reading = reading));
}

async function loadNumbers(own, reading) {
  own.numbersLoaded = get(`reports/${own.id}/numbers`);
  const numbers = await own.numbersLoaded;
  if (own !== state || reading !== own.reading) return;
  own.numbers = numbers;
  drawFigures(figures());
  light();
}

function itemAt(place) {
  const key = `check@${keyOf(place)}`, all = items();
  return all.find((item) => item.key === key) ?? all.find((item) => item.figures?.includes(key));
}

// Every number can be clicked; a check or a finding at its place gives it a mark.
function figures() {
  const { view, numbers } = state, found = new Map();
  const corrected = new Set(view.corrections.map(keyOf));
  const put = (place, more) => found.set(keyOf(place), { ...found.get(keyOf(place)), place, corrected: corrected.has(keyOf(place)), ...more });
  const opens = (item, place) => () => (item && item.key !== state.chosen ? actions.choose(item.key) : correctAt(place));
  for (const { place, text, role } of numbers) put(place, { label: `${text}: ${desk.roles[role]?.name ?? "not used"}`, choose: () => correctAt(place) });
  const all = items(), own = new Map(all.map((item) => [item.key, item]));
  const charged = new Map(all.toReversed().flatMap((item) => item.figures?.map((key) => [key, item]) ?? []));
  for (const { place, kind, title, word, key } of view.checks) put(place, { kind, label: `${title}: ${word}`, choose: opens(own.get(key) ?? charged.get(key), place) });
  for (const finding of view.findings) {
    const known = finding.place && found.get(keyOf(finding.place));
    if (!finding.place || (known?.kind && (known.kind !== "agree" || ["note", "dismissed"].includes(finding.kind)))) continue;
    put(finding.place, { kind: finding.kind, wide: !known, label: `${finding.kind}: ${finding.title}`, choose: opens(finding, finding.place) });
  }
  for (const place of [...view.checks, ...view.findings].flatMap(placesOf)) {
    if (!found.has(keyOf(place))) put(place, { wide: true, label: "part of a calculation", choose: () => correctAt(place) });
  }
  return [...found.values()];
}

function drawMarks() {
  drawFigures(figures());
  drawChoice();
}

function drawChoice() {
  drawPanel(state, actions);
  light();
}

function light() {
  const marks = chosen()?.marks.filter((mark) => mark.place) ?? [];
  const isOwn = (mark) => ["stated", "also"].includes(mark.key);
  tint("chosen", marks.filter(isOwn).map((mark) => mark.place));
  tint("input", marks.filter((mark) => !isOwn(mark)).map((mark) => mark.place));
  tint("pointed", []);
}

async function correctAt(place) {
  if (!place || !state.view.readable) return;
  const numbers = await state.numbersLoaded;
  const number = numbers.find(({ place: own }) => own.line === place.line && own.column < place.end && place.column < own.end);
  if (!number) return say("there is no number to correct at that place");
  reveal([number.place]);
  askReading(number, numbers, desk.roles, actions.correct);
}

function step(by) {
  const all = items(), next = all[all.indexOf(chosen()) + by];
  if (next) actions.choose(next.key);
}

async function goToNeighbour(by) {
  const id = await neighbour(state.id, by);
  if (id) location.hash = id;
  else say(`that was the ${by > 0 ? "last" : "first"} report in the queue`);
}

const notice = (title, ...lines) => showNotice(element("h2", {}, title), lines.map((line) => element("p.soft", {}, line)));

async function retry() {
  await post(`reports/${state.id}/retry`);
  reportScreen.enter(desk, state.id);
}

async function enter(own) {
  const view = await get(`reports/${own.id}`);
  if (own !== state) return;
  show(view);
  if (view.absence) return notice(...ABSENCES[view.absence], view.path);
  if (!view.readable) return notice("This file cannot be read", view.findings[0]?.title ?? view.path, button("", "Try again", "", retry));
  own.sheet = await get(`reports/${own.id}/sheet`);
  if (own === state) showAs(false);
}

function showAs(text) {
  state.asText = text;
  showSheet(state.id, state.sheet, text);
  drawFigures(figures());
  light();
  reveal(placesOf(chosen()));
}

const send = () => state.view.status !== "unreadable" && offerDownloads(state.view, state.sheet?.is_pdf, desk.reviews);
const whenShown = (keys) => Object.fromEntries(Object.entries(keys).map(([key, action]) => [key, (event) => state.view && action(event)]));

export const reportScreen = {
  enter(settings, id) {
    const own = (state = { id, numbers: [] });
    desk = settings;
    turn = Promise.resolve();
    noteOpened(id);
    for (const part of ["report-name", "identity", "panel"]) byId(part).replaceChildren();
    notice("Auditing…");
    byId("report-name").focus();
    inTurn(() => enter(own)).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      if (own === state) notice("This report cannot be shown", `${capital(error.message)}.`);
    });
  },
  // Gives false while the reviewer is typing, and is then asked again.
  refresh() {
    const own = state, isTyping = () => document.querySelector("dialog[open], .panel form:focus-within");
    return inTurn(async () => {
      if (!own.view || isTyping()) return false;
      const view = await get(`reports/${own.id}`);
      if (own !== state || isTyping()) return false;
      if (view.digest !== own.view.digest || view.readable !== own.view.readable) reportScreen.enter(desk, own.id);
      else if (JSON.stringify(view) !== JSON.stringify(own.view)) show(view);
      return true;
    });
  },
  keys: {
    n: () => goToNeighbour(1),
    p: () => goToNeighbour(-1),
    q: () => (location.hash = ""),
    ...whenShown({
      j: () => step(1),
      k: () => step(-1),
      c: (event) => !event.repeat && mayDecide() && actions.decide("confirm"),
      d: () => mayDecide() && actions.ask("dismiss"),
      r: () => mayDecide() && actions.ask("remark"),
      u: () => mayDecide() && actions.decide("reopen"),
      e: () => correctAt(figures().find(({ place }) => `at ${keyOf(place)}` === document.activeElement.dataset.focus)?.place ?? placesOf(chosen())[0]),
      i: () => state.view.readable && (byId("panel").querySelector('[data-focus="missing"]') ? focus("missing") : actions.ask("input")),
      g: () => focusPage(placesOf(chosen())[0]),
      s: send,
      "+": () => changeZoom(1),
      "=": () => changeZoom(1),
      "-": () => changeZoom(-1),
    }),
  },
};

byId("next-report").addEventListener("click", () => goToNeighbour(1));
byId("send-button").addEventListener("click", () => state.view && send());
byId("as-text").addEventListener("click", () => showAs(!state.asText));
byId("zoom-in").addEventListener("click", () => changeZoom(1));
byId("zoom-out").addEventListener("click", () => changeZoom(-1));

// The findings and results beside the page. It only draws: `actions` does the work.
import { badge, button, byId, capital, element, redraw } from "./dom.js";

const INPUTS = { distance: "20 cm", gain: "2 dBi", frequency: "2437 MHz", duty: "50%" };
const GROUPS = { error: "Errors", doubt: "Doubts", warning: "Warnings", note: "Notes", dismissed: "Dismissed" };
const BEFORE_UNIT = /(?<=\d) (?=(mW|W|µW|V\/m|A\/m|dB\w*|[cm]?m|[MG]Hz)\b)/g;
const REASONS = ["The auditor misread the report", "The lab has explained it", "Too small to matter"];

const unbroken = (text) => text.replace(BEFORE_UNIT, "\u00a0");

// What j and k walk through, under the heading of each group.
export function groupsOf(view) {
  const covered = new Set(view.findings.flatMap((finding) => (finding.kind === "note" ? [] : finding.figures)));
  const rest = view.checks.filter((check) => !check.listed && !(check.kind !== "agree" && covered.has(check.key)));
  const findings = Object.entries(GROUPS).map(([kind, title]) => ({ title, items: view.findings.filter((finding) => finding.kind === kind) }));
  return [
    ...findings,
    { title: "Not checked", items: view.checks.filter((check) => check.listed) },
    { title: "Results", items: rest.filter((check) => check.is_result) },
    { title: "Other figures", items: rest.filter((check) => !check.is_result), folded: true },
  ].filter((group) => group.items.length);
}

export function drawPanel(state, actions) {
  const { view } = state, open = view.findings.filter((finding) => finding.open).length;
  const decided = view.findings.some((finding) => finding.decision);
  const groups = groupsOf(view).map((group) => {
    const cards = group.items.map((item) => card(item, state, actions)), title = [group.title, " ", element("span.soft", {}, cards.length)];
    if (!group.folded) return element("section", {}, element("h2", {}, title), cards);
    const isOpen = group.items.some((item) => item.key === state.chosen);
    return element("details", { open: isOpen ? "" : null }, element("summary", {}, title), cards);
  });
  redraw(byId("panel"), [
    element(`header.verdict.${view.status}`, {},
      element("p", {}, element("b.status", {}, capital(view.status.replace("-", " "))),
        view.readable && (open || decided) && element("span.soft", {}, open ? `${open} to decide` : "✓ All decided")),
      view.results && element("p", {}, capital(view.results))),
    corrections(view, actions),
    groups,
    view.readable && element("section", {},
      state.form === "input" ? inputForm("", "input", actions) : button("quiet", "Type a missing input", "i", () => actions.ask("input")),
      element("p.soft.small.hint", {}, "Was something misread? Click any number on the page to say what it is.")),
  ]);
}

function corrections(view, actions) {
  const line = (words, undo) => element("li", {}, element("span", {}, words), view.readable && button("quiet", "Undo", "", undo, { "aria-label": `Undo: ${words}` }));
  const lines = [
    ...view.inputs.map(({ name, value, used }) =>
      line(`${capital(name)}: ${value}${used ? "" : " (not used: no check lacks it)"}`, () => actions.supply({ name }))),
    ...view.corrections.map(({ words, line: at, column }) => line(capital(words), () => actions.correct({ line: at, column }))),
  ];
  return lines.length > 0 && element("section", {}, element("h2", {}, "Your corrections"), element("ul.corrections", {}, lines));
}

function card(item, state, actions) {
  const isChosen = item.key === state.chosen, isFinding = "code" in item;
  const tags = [item.decision === "confirmed" && badge("clean", "confirmed"), item.corrected && element("span.tag", {}, "rests on a correction")];
  const head = element("button.head", { type: "button", "aria-expanded": isChosen, "data-focus": item.key, onclick: () => actions.choose(item.key) },
    element("span.sign", { role: "img", "aria-label": item.word ?? item.kind }),
    element("span.words", {},
      element("span.title", {}, unbroken(capital(item.title))),
      element("span.soft.small", {}, [isFinding ? item.code : item.word, item.where].filter(Boolean).join(" · "), tags)));
  return element(`article.card.${item.kind}.${isChosen ? "chosen" : ""}`, {}, head, isChosen && body(item, state, actions));
}

function body(item, state, actions) {
  const canChange = state.view.readable, canCorrect = canChange && item.marks[0]?.key === "stated" && item.marks[0].label !== "flagged";
  const rest = item.lines.find(([label]) => !label)?.[1].slice(item.title.length).trim();
  const lines = item.lines.filter(([label]) => label);
  if (item.remark) lines.push([item.decision === "dismissed" ? "your reason" : "your remark", item.remark]);
  const missing = canChange && item.listed && Object.keys(INPUTS).find((name) => item.reason.includes(name));
  return element("div.working", {},
    rest && !lines.some(([, text]) => rest.includes(text)) && element("p", {}, rest),
    lines.length > 0 && element("dl", {}, lines.flatMap(([label, text]) => [element("dt", {}, label), definition(label, text)])),
    item.marks.length > 1 && element("p.chips", {}, item.marks.filter((mark) => mark.key !== "also").map((mark) => chip(mark, item.place, actions))),
    missing && state.form !== "input" && inputForm(missing, "missing", actions),
    canChange && "code" in item && (["dismiss", "remark"].includes(state.form) ? remarkForm(item, state.form, actions) : decisions(item, actions)),
    canCorrect && element("p.actions", {}, button("quiet", "Correct the reading", "e", actions.correctChosen)));
}

function definition(label, text) {
  const [value, ...working] = ["recomputed", "suspected"].includes(label) ? text.split(" = ") : [];
  return element("dd", {}, working.length ? [element("b", {}, value), " ", element("span.sum", {}, unbroken(`= ${working.join(" = ")}`))] : unbroken(text));
}

function chip(mark, home, actions) {
  if (!mark.place) return element("span.chip", { "data-key": mark.key }, mark.label);
  const on = () => actions.point([mark.place]), off = () => actions.point([]);
  const events = { onmouseenter: on, onfocus: on, onmouseleave: off, onblur: off, onclick: () => actions.visit(mark.place) };
  const elsewhere = mark.place.box && mark.place.page !== home?.page && ` (page ${mark.place.page})`;
  return element("button.chip", { type: "button", "data-key": mark.key, ...events }, mark.label, elsewhere);
}

function decisions(item, actions) {
  const remark = item.decision !== "dismissed" && button("", "Remark", "r", () => actions.ask("remark"));
  if (item.decision) return element("p.actions", {}, button("", "Undo decision", "u", () => actions.decide("reopen")), remark);
  return element("p.actions", {}, button("primary", "Confirm", "c", () => actions.decide("confirm")), button("", "Dismiss", "d", () => actions.ask("dismiss")), remark);
}

function form(actions, submit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit(event.target.elements);
  };
  return element("form", { onsubmit, onkeydown: ({ key }) => key === "Escape" && actions.ask(null) }, ...children);
}

function remarkForm(item, action, actions) {
  const dismisses = action === "dismiss";
  const field = element("input", { name: "remark", value: item.remark, maxlength: 2000, autocomplete: "off", "data-focus": action, required: dismisses ? "" : null, list: dismisses ? "reasons" : null });
  return form(actions, ({ remark }) => actions.decide(action, remark.value),
    element("label", {}, dismisses ? "Why is it dismissed?" : "Remark, for the letter", field),
    dismisses && element("datalist", { id: "reasons" }, REASONS.map((reason) => new Option(reason))),
    element("p.actions", {}, element("button.primary", {}, dismisses ? "Dismiss" : "Save"), button("quiet", "Cancel", "", () => actions.ask(null))));
}

function inputForm(missing, key, actions) {
  const value = element("input", { name: "figure", required: "", autocomplete: "off", placeholder: `such as ${INPUTS[missing || "distance"]}`, "data-focus": key });
  const onchange = ({ target }) => (value.placeholder = `such as ${INPUTS[target.value]}`);
  const names = element("select", { name: "input", onchange }, Object.keys(INPUTS).map((name) => new Option(name, name, false, name === missing)));
  return form(actions, ({ input, figure }) => actions.supply({ name: input.value, value: figure.value }),
    element("div.pair", {}, element("label", {}, "Missing input", names), element("label", {}, "Value", value), element("button.primary", {}, "Use")));
}

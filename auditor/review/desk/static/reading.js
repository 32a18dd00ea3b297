// The dialog in which a reviewer says what a number, or its column, is.
import { byId } from "./dom.js";
import { figureAt, tint } from "./sheets.js";

const dialog = byId("reading"), form = dialog.querySelector("form"), { meaning, unit, column } = form.elements;

export function askReading(number, numbers, roles, correct) {
  const peers = number.column === null ? [number] : numbers.filter((other) => other.column === number.column);
  const known = roles[number.role];
  const showScope = () => tint("scope", (column.checked ? peers : [number]).map(({ place }) => place));
  const send = (role, unitName) => {
    dialog.close();
    correct({ line: number.place.line, column: number.place.column, role, unit: unitName, whole_column: column.checked });
  };
  byId("reading-title").textContent = `What is ${number.text}?`;
  byId("reading-now").textContent = known ? `Read as the ${known.name}${number.unit in known.units ? ` (${known.units[number.unit]})` : ""}.` : "Not read as an input or a result.";
  byId("reading-column").textContent = `The whole column (${peers.length} numbers)`;
  column.parentElement.hidden = peers.length < 2;
  column.checked = peers.length > 1;
  meaning.replaceChildren(new Option("choose…", ""), ...Object.entries(roles).map(([role, { name }]) => new Option(name, role)));
  meaning.value = known ? number.role : "";
  meaning.onchange = () => {
    const units = Object.entries(roles[meaning.value]?.units ?? {});
    unit.replaceChildren(...units.map(([name, symbol]) => new Option(symbol, name, false, name === number.unit)));
  };
  column.onchange = showScope;
  byId("no-result").onclick = () => send("none", null);
  form.onsubmit = (event) => {
    event.preventDefault();
    send(meaning.value, unit.value);
  };
  meaning.onchange();
  showScope();
  dialog.showModal();
  standBeside(figureAt(number.place)?.getBoundingClientRect() ?? new DOMRect(innerWidth / 3, innerHeight / 2));
}

// To one side, so that the column stays in sight.
function standBeside(figure) {
  const gap = 24, { width, height } = dialog.getBoundingClientRect();
  const left = figure.right + gap + width < innerWidth ? figure.right + gap : figure.left - gap - width;
  dialog.style.left = `${Math.max(left, 0)}px`;
  dialog.style.top = `${Math.max(Math.min(figure.top - gap, innerHeight - height - gap), 0)}px`;
}

dialog.addEventListener("close", () => tint("scope", []));
dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());

// The report itself: its pages or its lines, and a button on each number. Signs stand in the margin, never on the print.
import { address } from "./api.js";
import { byId, element, redraw } from "./dom.js";

const GRAVEST_FIRST = ["wrong", "error", "doubted", "doubt", "warning", "unchecked", "dismissed", "agree", "note"];
const ZOOMS = [0.6, 0.8, 1, 1.25, 1.5, 2, 3];
const SAME_ROW = 0.008; // of a page's height
const frame = byId("sheets");
let sheet = null, asText = false, zoom = ZOOMS.indexOf(1);

export const keyOf = (place) => `${place.line}:${place.column}`;
export const figureAt = (place) => frame.querySelector(`[data-focus="at ${keyOf(place)}"]`);
const gravest = (figures) => GRAVEST_FIRST.find((kind) => figures.some((figure) => figure.kind === kind));
const isPictured = () => sheet.pages.length > 0 && !asText;

export function showNotice(...children) {
  sheet = null;
  byId("tools").hidden = true;
  frame.replaceChildren(element("div.notice", {}, ...children));
}

export function showSheet(id, own, text = false) {
  [sheet, asText] = [own, text];
  byId("tools").hidden = false;
  byId("as-text").hidden = !sheet.pages.length;
  byId("as-text").setAttribute("aria-pressed", asText);
  frame.replaceChildren(...(isPictured() ? sheet.pages.map((shape, index) => page(id, shape, index + 1)) : [element("div.paper.text")]));
  frame.scrollTo(0, 0);
}

function page(id, shape, number) {
  const picture = element("img", { loading: "lazy", alt: `Page ${number}`, src: address(`reports/${id}/pages/${number}`) });
  const paper = element("div.paper.page", {}, picture, element("div.marks"), element("span.folio", {}, `${number} / ${sheet.pages.length}`));
  paper.style.aspectRatio = `${shape.width} / ${shape.height}`;
  return paper;
}

export function changeZoom(by) {
  const middle = (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight;
  zoom = Math.min(Math.max(zoom + by, 0), ZOOMS.length - 1);
  frame.style.setProperty("--zoom", ZOOMS[zoom]);
  frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, middle * frame.scrollHeight - frame.clientHeight / 2);
}

// Each figure has a `place`, a `kind` (or none), a `label` and `choose`.
export function drawFigures(figures) {
  if (!sheet) return;
  const groups = Map.groupBy(figures, ({ place }) => (isPictured() ? place.box && place.page : place.line));
  if (!isPictured()) return redraw(frame.firstChild, textBlocks(groups));
  frame.querySelectorAll(".marks").forEach((layer, index) => {
    const { matrix } = sheet.pages[index];
    redraw(layer, matrix ? pageMarks(groups.get(index + 1) ?? [], matrix) : []);
  });
}

function figureButton(figure, ...children) {
  const attributes = { type: "button", tabindex: -1, title: figure.label, "aria-label": figure.label, "data-focus": `at ${keyOf(figure.place)}` };
  const classes = `figure.${figure.kind ?? "plain"}.${figure.corrected ? "corrected" : ""}.${figure.wide ? "wide" : ""}`;
  return element(`button.${classes}`, { ...attributes, onclick: figure.choose }, ...children);
}

const sign = (kind) => element(`span.sign.${kind}`, { "aria-hidden": true });

function placed(made, shares) {
  for (const [side, share] of Object.entries(shares)) made.style[side] = `${100 * share}%`;
  return made;
}

function pageMarks(figures, matrix) {
  const shown = figures.map((figure) => ({ ...figure, box: onPage(figure.place.box, matrix) }))
    .filter(({ box }) => box.top + box.height > 0 && box.top < 1 && box.left + box.width > 0 && box.left < 1);
  const rows = [];
  const buttons = shown.map((figure) => {
    const made = placed(figureButton(figure), figure.box), middle = figure.box.top + figure.box.height / 2;
    if (!figure.kind) return made;
    made.classList.toggle("crowded", shown.some((other) => other !== figure && !other.wide && isStacked(figure.box, other.box)));
    const row = rows.find((other) => Math.abs(other.middle - middle) < SAME_ROW);
    if (row) row.figures.push(figure);
    else rows.push({ middle, figures: [figure] });
    return made;
  });
  return [...buttons, ...rows.map((row) => placed(sign(gravest(row.figures)), { top: row.middle }))];
}

function onPage([x0, y0, x1, y1], [a, b, c, d, e, f]) {
  const xs = [a * x0 + c * y0 + e, a * x1 + c * y1 + e], ys = [b * x0 + d * y0 + f, b * x1 + d * y1 + f];
  return { left: Math.min(...xs), top: Math.min(...ys), width: Math.abs(xs[1] - xs[0]), height: Math.abs(ys[1] - ys[0]) };
}

// So close above or below that a mark outside the one would cross the other.
function isStacked(one, other) {
  const gap = Math.max(other.top - one.top - one.height, one.top - other.top - other.height);
  return gap < 0.1 * one.height && one.left < other.left + other.width && other.left < one.left + one.width;
}

// Lines whose cells the reader parted with bars are set as a table again.
function textBlocks(figuresByLine) {
  const blocks = [];
  let previous = 0, columns = 0;
  for (const [number, text] of sheet.lines) {
    const figures = figuresByLine.get(number) ?? [], cells = text.split(" | "), kind = gravest(figures);
    const margin = element("span.margin", {}, kind && sign(kind), element("span.line-number", { "aria-hidden": true }, number));
    if (number > previous + 1) blocks.push(element("div.line.soft", {}, `⋮ ${number - previous - 1} lines with no result`));
    if (cells.length < 2) {
      blocks.push(element("div.line", {}, margin, element("span", {}, stretches(text, 1, figures))));
    } else {
      if (cells.length !== columns) blocks.push(element("table"));
      let column = 1;
      blocks.at(-1).append(element("tr", {}, element("th", {}, margin), cells.map((cell) => {
        const made = element("td", {}, stretches(cell, column, figures));
        column += [...cell].length + 3;
        return made;
      })));
    }
    [previous, columns] = [number, cells.length];
  }
  return blocks;
}

function stretches(text, first, figures) {
  const characters = [...text], parts = [];
  let done = 0;
  const inOrder = figures.toSorted((one, other) => one.place.column - other.place.column);
  for (const figure of inOrder) {
    const start = figure.place.column - first, end = figure.place.end - first;
    if (start < done || start >= characters.length) continue;
    // A finding on a whole line leaves its numbers to be clicked: its sign in the margin shows it.
    if (figure.wide && inOrder.some(({ place }) => place.column > figure.place.column && place.column < figure.place.end)) continue;
    parts.push(characters.slice(done, start).join(""), figureButton(figure, characters.slice(start, end).join("")));
    done = end;
  }
  return [...parts, characters.slice(done).join("")];
}

export function tint(name, places) {
  for (const figure of frame.querySelectorAll(`.${name}`)) figure.classList.remove(name);
  for (const place of places) figureAt(place)?.classList.add(name);
}

// Shows the first place, and with it as many of the others as fit.
export function reveal(places) {
  const [main, ...others] = places.map(figureAt).filter(Boolean).map((figure) => figure.getBoundingClientRect());
  if (!main) return;
  const view = frame.getBoundingClientRect(), margin = 70;
  let { top, bottom } = main;
  for (const box of others) {
    if (Math.max(bottom, box.bottom) - Math.min(top, box.top) < view.height - 2 * margin) [top, bottom] = [Math.min(top, box.top), Math.max(bottom, box.bottom)];
  }
  if (top < view.top + margin || bottom > view.bottom - margin) frame.scrollTop += (top + bottom - view.top - view.bottom) / 2;
  if (main.left < view.left || main.right > view.right) frame.scrollLeft += main.left - view.left - view.width / 2;
}

export function focusPage(place) {
  const top = frame.getBoundingClientRect().top, figures = [...frame.querySelectorAll(".figure")];
  ((place && figureAt(place)) ?? figures.find((figure) => figure.getBoundingClientRect().top > top) ?? frame).focus();
}

const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowDown: [0, 1], ArrowUp: [0, -1] };

frame.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target === frame) {
    event.preventDefault();
    return focusPage();
  }
  if (!(event.key in ARROWS) || !event.target.matches(".figure")) return;
  event.preventDefault();
  const [dx, dy] = ARROWS[event.key], from = event.target.getBoundingClientRect();
  let best = null, least = Infinity;
  for (const figure of frame.querySelectorAll(".figure")) {
    const box = figure.getBoundingClientRect();
    const x = (box.left + box.right - from.left - from.right) / 2, y = (box.top + box.bottom - from.top - from.bottom) / 2;
    const ahead = x * dx + y * dy, cost = dx ? ahead + 50 * Math.abs(y) : 8 * ahead + Math.abs(x);
    if (ahead > from.height / 2 && cost < least) [best, least] = [figure, cost];
  }
  best?.focus();
});

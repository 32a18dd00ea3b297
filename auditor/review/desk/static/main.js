// Which screen is shown, the keys, and following what the workers and other tabs do.
import { Refusal, get } from "./api.js";
import { byId, say } from "./dom.js";
import { showProgress, takeFiles } from "./dropping.js";
import { queueScreen } from "./queue.js";
import { reportScreen } from "./report.js";

const BUSY_MS = 300, IDLE_MS = 1000;
const desk = await get("desk");
let screen = null, revision = null;

function route() {
  const id = location.hash.slice(1);
  screen = id ? reportScreen : queueScreen;
  for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close();
  byId("queue-screen").hidden = Boolean(id);
  byId("report-screen").hidden = !id;
  screen.enter(desk, id);
}

async function follow() {
  const progress = await get("progress").catch(() => null);
  byId("offline").hidden = Boolean(progress);
  if (progress) {
    showProgress(progress.waiting);
    if (progress.revision !== revision && (await screen.refresh().catch(() => false))) revision = progress.revision;
  }
  setTimeout(follow, progress?.waiting ? BUSY_MS : IDLE_MS);
}

function onKey(event) {
  const isTyping = event.target.matches("input, textarea, select");
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  if (isTyping && event.key === "Escape") event.target.blur();
  const action = event.key === "?" ? () => byId("help").showModal() : screen.keys[event.key];
  if (isTyping || !action) return;
  event.preventDefault();
  action(event);
}

addEventListener("hashchange", route);
addEventListener("keydown", onKey);
addEventListener("focus", () => (revision = null)); // another desk or an editor may have changed a review
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refusal)) return;
  event.preventDefault();
  say(event.reason.message, "error");
});
addEventListener("click", ({ target }) => {
  byId(target.closest("[data-opens]")?.dataset.opens)?.showModal();
  if (target.closest("[data-closes]")) target.closest("dialog").close();
});
takeFiles(desk, () => screen.refresh());
if (desk.only && !location.hash) history.replaceState(null, "", `#${desk.only}`);
route();
follow();

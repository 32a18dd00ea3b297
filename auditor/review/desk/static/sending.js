// The dialog from which the letter and the evidence are taken away.
import { request } from "./api.js";
import { byId, counted, element, say } from "./dom.js";

const dialog = byId("send"), tick = byId("unconfirmed").querySelector("input");

export function offerDownloads(view, isPdf, folder) {
  const { deficiencies, questions, unconfirmed } = view.letter;
  byId("letter-contents").textContent = `It has ${counted(deficiencies, "confirmed finding")} to be corrected, and ${counted(questions, "question")}.`;
  byId("unconfirmed").hidden = !unconfirmed;
  byId("unconfirmed").querySelector("span").textContent = `Also list ${counted(unconfirmed, "undecided finding")}, as not yet confirmed`;
  byId("reviews-folder").textContent = folder;
  for (const offer of dialog.querySelectorAll("[data-download]")) {
    offer.hidden = offer.dataset.download === "marked.pdf" && !isPdf;
    offer.onclick = () => download(view.id, offer.dataset.download);
  }
  dialog.showModal();
}

// Fetched, not linked: a failure is then a message, and the browser's list of downloads holds no token.
async function download(id, kind) {
  const response = await request(`reports/${id}/downloads/${kind}`, { unconfirmed: tick.checked ? "yes" : "no" });
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  say(`downloaded ${name}`);
}

// Files that are dropped or picked, sent one after another, with progress.
import { get, post, request } from "./api.js";
import { button, byId, element } from "./dom.js";

let unsent = 0, waiting = 0, most = 0;

export function showProgress(nowWaiting = waiting) {
  waiting = nowWaiting;
  const left = unsent + waiting;
  most = left ? Math.max(most, left) : 0;
  byId("progress").hidden = !left;
  byId("progress-words").textContent = `Auditing: ${(most - left).toLocaleString("en")} of ${most.toLocaleString("en")} done`;
  Object.assign(byId("progress").querySelector("progress"), { max: most || 1, value: most - left });
}

export function takeFiles(desk, refresh) {
  async function send(files) {
    const ids = [];
    unsent += files.length;
    if (files.length > 1) location.hash = "";
    for (const file of files) {
      showProgress();
      try {
        if (file.size > desk.max_bytes) throw new Error(desk.too_large);
        const added = await (await request("files", { name: file.name }, { method: "POST", body: file })).json();
        if (!added.length) throw new Error("it holds no file");
        ids.push(...added);
        waiting += added.length;
      } catch (error) {
        refuse(file.name, error.message);
      }
      unsent -= 1;
    }
    showProgress((await get("progress")).waiting);
    location.hash = files.length === 1 && ids.length === 1 ? ids[0] : "";
    await refresh();
  }

  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("veil").hidden = false;
  });
  byId("veil").addEventListener("dragleave", () => (byId("veil").hidden = true));
  addEventListener("drop", async (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("veil").hidden = true;
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    await send((await Promise.all(items.map(filesOfItem))).flat());
  });
  for (const opener of document.querySelectorAll("[data-picks]")) opener.addEventListener("click", () => byId("picker").click());
  byId("picker").addEventListener("change", ({ target }) => {
    const files = [...target.files];
    target.value = "";
    if (files.length) send(files);
  });
  byId("sample").addEventListener("click", async () => ([location.hash] = await post("sample")));
}

function refuse(name, cause) {
  const item = element("li.banner.unreadable", {}, element("span", {}, element("b", {}, name), ` was not added: ${cause}.`));
  item.append(button("quiet", "Close", "", () => item.remove()));
  byId("refusals").append(item);
}

function filesOfItem(item) {
  const entry = item.webkitGetAsEntry();
  return entry?.isDirectory ? filesUnder(entry) : [item.getAsFile()];
}

async function filesUnder(entry) {
  try {
    if (entry.isFile) return [await new Promise((resolve, reject) => entry.file(resolve, reject))];
    const reader = entry.createReader(), files = [];
    for (;;) {
      const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (!batch.length) return files;
      for (const child of batch) if (!child.name.startsWith(".")) files.push(...(await filesUnder(child)));
    }
  } catch {
    refuse(entry.name, "the browser could not read it");
    return [];
  }
}

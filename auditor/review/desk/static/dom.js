// Building the page. Text from reports enters it only as text nodes.
export const byId = (id) => document.getElementById(id);

export function element(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = document.createElement(name);
  made.classList.add(...classes.filter(Boolean));
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) made.addEventListener(key.slice(2), value);
    else if (value !== undefined && value !== null) made.setAttribute(key, value);
  }
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

export function button(classes, label, key, onclick, attributes = {}) {
  const hint = key && element("kbd", { "aria-hidden": true }, key);
  return element(`button.${classes}`, { type: "button", onclick, "aria-keyshortcuts": key || null, ...attributes }, label, hint && " ", hint);
}

export const badge = (tone, words = tone.replace("-", " ")) => element(`span.badge.${tone}`, {}, words);
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

// The focus returns to the new element of the same `data-focus`.
export function redraw(parent, children) {
  const key = parent.contains(document.activeElement) && document.activeElement.dataset.focus;
  parent.replaceChildren(...children.flat().filter(Boolean));
  if (key) focus(key, { preventScroll: true });
}

export function focus(key, options) {
  document.querySelector(`[data-focus="${CSS.escape(key)}"]`)?.focus(options);
}

let toastTimer;

export function say(words, tone = "") {
  const toast = byId("toast");
  toast.hidePopover();
  toast.className = `toast ${tone}`;
  toast.showPopover();
  toast.textContent = capital(words);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => toast.hidePopover(), tone ? 7000 : 2500);
}

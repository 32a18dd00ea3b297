// Pointing at, or tabbing to, an input lights its source; pointing at the source lights the input.
function light(element, on) {
  const card = element.closest(".finding");
  for (const twin of card.querySelectorAll(`[data-key="${element.dataset.key}"]`)) {
    twin.classList.toggle("lit", on);
    if (on && element.matches(".chip") && twin.matches(".spot")) reveal(twin);
  }
}

function reveal(spot) {
  const frame = spot.closest(".scroll");
  const outer = frame.getBoundingClientRect(), inner = spot.getBoundingClientRect();
  if (inner.left < outer.left || inner.right > outer.right) frame.scrollLeft += inner.left - outer.left - outer.width * 0.7;
}

for (const element of document.querySelectorAll("[data-key]")) {
  for (const type of ["mouseenter", "focus"]) element.addEventListener(type, () => light(element, true));
  for (const type of ["mouseleave", "blur"]) element.addEventListener(type, () => light(element, false));
}
document.querySelectorAll('.spot[data-key="stated"]').forEach(reveal);

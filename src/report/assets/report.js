// The page reads whole without this script. It adds sorting, picking and filtering.
"use strict";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A click on a heading, or Enter, sorts its table. Numbers come before words either way.
function sortBy(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  body.append(...[...body.rows].sort((first, second) => {
    const [a, b] = [first, second].map((row) => row.cells[heading.cellIndex]);
    const [x, y] = [a, b].map((cell) => Number(cell.dataset.value));
    if (isNaN(x) !== isNaN(y)) return isNaN(x) ? 1 : -1;
    return sign * (isNaN(x) ? a.textContent.localeCompare(b.textContent, "en", { numeric: true }) : x - y);
  }));
}

for (const heading of document.querySelectorAll("thead th")) {
  heading.tabIndex = 0;
  heading.addEventListener("keydown", (event) => event.key === "Enter" && sortBy(heading));
  heading.addEventListener("click", () => sortBy(heading));
}

// Pointing at a series, or at its name, fades the others in its figure and shows its values.
const readout = element("div", { className: "readout", hidden: true });
document.body.append(readout);

for (const title of document.querySelectorAll("[data-series] > title")) {
  const group = title.parentNode;
  group.dataset.values = title.textContent.split("\n").slice(1).join("\n");
  title.remove();
}
// A line is too thin to point at, so each gets a wide twin that cannot be seen.
for (const line of document.querySelectorAll("[data-series] path")) {
  const twin = line.cloneNode();
  twin.classList.add("target");
  line.before(twin);
}
for (const name of document.querySelectorAll("figcaption [data-series]")) name.tabIndex = 0;

function unpick() {
  for (const marked of document.querySelectorAll(".picking, .picked")) marked.classList.remove("picking", "picked");
  readout.hidden = true;
}

function valuesOf(series, scope) {
  const groups = [...scope.querySelectorAll("[data-values]")].filter((group) => group.dataset.series === series);
  return groups.map((group) => {
    const panel = groups.length > 1 ? group.closest("svg").dataset.panel : "";
    return (panel ? panel + "\n" : "") + group.dataset.values;
  });
}

function pick(target, x, y) {
  unpick();
  const named = target.closest?.("figure [data-series]");
  if (!named) return;
  const figure = named.closest("figure");
  const series = named.dataset.series;
  figure.classList.add("picking");
  for (const part of figure.querySelectorAll("[data-series]")) part.classList.toggle("picked", part.dataset.series === series);
  readout.textContent = [series, ...valuesOf(series, named.closest("svg") ?? figure)].join("\n");
  readout.hidden = false;
  const gap = 14;
  readout.style.left = Math.max(0, Math.min(x + gap, document.documentElement.clientWidth - readout.offsetWidth - gap)) + "px";
  readout.style.top = Math.max(0, Math.min(y + gap, innerHeight - readout.offsetHeight - gap)) + "px";
}

document.addEventListener("pointerover", (event) => pick(event.target, event.clientX, event.clientY));
document.addEventListener("focusin", (event) => {
  const box = event.target.getBoundingClientRect();
  pick(event.target, box.left, box.bottom);
});
document.addEventListener("scroll", () => (readout.hidden = true), { passive: true });

// A box for each matcher hides or shows it in every figure and table.
const matcherOf = (part) => part.dataset.matcher ?? part.dataset.series;
const parts = [...document.querySelectorAll(".by-matcher [data-series], tr[data-matcher]")];
const boxes = [...new Set(parts.map(matcherOf))].sort().map((value) => element("input", { type: "checkbox", checked: true, value }));
const summary = element("summary");

function filter() {
  const shown = new Set(boxes.filter((box) => box.checked).map((box) => box.value));
  for (const part of parts) part.classList.toggle("filtered", !shown.has(matcherOf(part)));
  summary.textContent = shown.size === boxes.length ? "Filter matchers" : `${shown.size} of ${boxes.length} matchers`;
}

function checkAll(checked) {
  for (const box of boxes) box.checked = checked;
  filter();
}

if (boxes.length > 1) {
  document.body.append(element("details", { className: "filter", onchange: filter }, summary,
    element("div", {}, ...boxes.map((box) => element("label", {}, box, " " + box.value))),
    element("button", { onclick: () => checkAll(true) }, "All"),
    element("button", { onclick: () => checkAll(false) }, "None")));
  filter();
}

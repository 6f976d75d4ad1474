// A table of shaded cells. It is HTML so that long names wrap on a phone and every cell takes the keyboard.
// Names enter only as text nodes.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addCell(line, label, horizon, cell, open) {
  const place = add(line, "td");
  if (!cell) return;
  const box = add(place, open && cell.runs ? "button" : "div", { className: "cell", title: cell.remarks });
  add(box, "span", { textContent: cell.r2 });
  const p = add(box, "span", { textContent: cell.p, className: "p" });
  if (cell.mark) add(p, "b", { textContent: cell.mark });
  if (cell.rejects) box.classList.add(cell.mark ? "fragile" : "rejects");
  box.style.setProperty("--shade", 0.06 + 0.5 * Math.abs(cell.shade) ** 0.75);
  if (cell.shade) box.classList.add(cell.shade > 0 ? "better" : "worse");
  if (box.tagName !== "BUTTON") return;
  const words = [label, `horizon ${horizon}`, `R² ${cell.r2}`, cell.p, cell.rejects && "significant", cell.remarks];
  Object.assign(box, { onclick: open, tabIndex: -1, ariaLabel: `${words.filter(Boolean).join(", ")}. Open on the Test page` });
}

function addRows(body, rows, horizons, open) {
  rows.forEach(({ label, cells }) => {
    const line = add(body, "tr");
    const name = add(add(line, "th", { scope: "row" }), "div", { textContent: label.replaceAll("`", ""), title: label });
    horizons.forEach((horizon, at) => addCell(line, label, horizon, cells[at], open && (() => open({ label, horizon }))));
    const first = line.querySelector("button");
    if (first) Object.assign(name, { className: "opens", onclick: () => first.click() });
  });
}

function moveWithArrows(event) {
  const [down, across] = STEPS[event.key] ?? [];
  const from = event.target.closest("td");
  if (down === undefined || !from) return;
  event.preventDefault();
  const { rows } = from.closest("tbody");
  let [row, column] = [from.parentElement.sectionRowIndex, from.cellIndex];
  for (let place; (place = rows[(row += down)]?.cells[(column += across)]); ) {
    const next = place.querySelector("button");
    if (!next) continue;
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    return next.focus();
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const frame = parentElement.querySelector(".frame") ?? add(parentElement, "div", { className: "frame" });
  const buttons = () => [...frame.querySelectorAll("button")];
  const focused = buttons().indexOf(parentElement.activeElement);
  const table = Object.assign(document.createElement("table"), { ariaLabel: data.about, onkeydown: moveWithArrows });
  table.className = data.rows.length > 8 ? "dense" : "";
  table.style.setProperty("--columns", data.horizons.length);
  const head = add(add(table, "thead"), "tr");
  add(head, "th", { scope: "col", textContent: data.corner });
  data.horizons.forEach((horizon, at) => {
    const heading = add(head, "th", { scope: "col", textContent: `Horizon ${horizon}` });
    if (data.meanings[at]) add(heading, "small", { textContent: ` ${data.meanings[at]}` });
  });
  addRows(add(table, "tbody"), data.rows, data.horizons, (place) => setTriggerValue("chosen", place));
  addRows(add(table, "tfoot"), data.overall, data.horizons);
  frame.replaceChildren(table);
  const stop = buttons()[Math.max(focused, 0)];
  if (stop) stop.tabIndex = 0;
  if (focused >= 0) stop?.focus({ preventScroll: true });
}

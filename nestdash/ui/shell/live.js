// Looks up, while a slider moves, what Python has computed for each of its steps: see live.py. No formula belongs here.
//
// Each live text and chart bears a stamp: the slider positions that it shows, and a hash of all else that it depends on.
// The tables bear one too, and are used only where the two agree. Whatever does not show the sliders' positions is dimmed.
// A slider's tables are asked for when the pointer rests on it, or it is focused, pressed or moved.

const live = (window.nestdashLive ??= {});
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const SLOW_SCENE_MS = 200;
const drawn = new WeakMap(); // the values that each chart was last given
const DWELL_MS = 50; // a pointer or a focus that only passes over a slider asks for nothing
const received = new Map(); // each view's present row
const along = new Map(); // each view's last table for each slider
const asked = new Set(); // the tables asked for since the page was last run
let opening = Promise.resolve();
let names = []; // of the sliders on the page
let queued, held, scenesAreSlow, near, dwelling, request, restUntil = 0;

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const sliderOf = (name) => document.querySelector(`.st-key-${name} input[type=range]`);
const same = (a, b) =>
  Object.is(a, b) || (typeof a === "object" && a?.length >= 0 && a.length === b?.length && a.every((x, i) => same(x, b[i])));

function split(bytes) {
  const end = bytes.indexOf(10);
  return [JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))), bytes.subarray(end + 1)];
}

async function unpack(block) {
  const stream = new Blob([block]).stream().pipeThrough(new DecompressionStream("deflate"));
  const [{ lists, shapes }, planes] = split(new Uint8Array(await new Response(stream).arrayBuffer()));
  const numbers = new Float32Array(planes.length / 4);
  const bytes = new Uint8Array(numbers.buffer);
  for (let i = 0; i < bytes.length; i++) bytes[i] = planes[(i & 3) * numbers.length + (i >> 2)];
  let start = 0;
  for (const [key, [rows, width]] of shapes)
    lists[key] = Array.from({ length: rows }, () => numbers.subarray(start, (start += width)));
  return lists;
}

async function open([parcel, setTriggerValue]) {
  const [{ page, reply, rest, tables }, blocks] = split(parcel);
  let start = 0;
  const columns = await Promise.all(tables.map(({ size }) => unpack(blocks.slice(start, (start += size)))));
  for (const [i, table] of tables.entries()) {
    if (table.slider) along.set(`${table.view} ${table.slider}`, { ...table, columns: columns[i] });
    else received.set(table.view, { ...table, here: columns[i] });
  }
  if (page) {
    if (page.run !== live.run || !reply) asked.clear(); // a run of the page drops any request before it
    if (rest) restUntil = performance.now() + 1000 * rest;
    Object.assign(live, page);
    request = (wanted) => setTriggerValue("ask", wanted);
    live.awaited = false;
  }
  live.wake();
}

// Plotly drops the empty `at` of a chart that depends on no slider.
const movedFrom = (at, now) => Object.keys(at ?? {}).filter((name) => name in now && Math.abs(now[name] - at[name]) > 1e-9);

// A table lasts until something other than its own slider changes.
function tableFor({ view, context, at }, name) {
  const table = along.get(`${view} ${name}`);
  return table?.context === context && movedFrom(table.at, at).every((each) => each === name) ? table : undefined;
}

// The row for these positions. There is none if the tables are another page's, or if two sliders have left them.
function rowFor(stamp, now) {
  const present = received.get(stamp.view);
  if (present?.context !== stamp.context) return;
  const [name, second] = movedFrom(present.at, now).filter((each) => each in stamp.at);
  const table = name ? tableFor(present, name) : { columns: present.here };
  if (second || !table) return;
  const step = name ? table.steps.findIndex((value) => Math.abs(value - now[name]) < 1e-9) : 0;
  if (step < 0) return;
  return (key) => table.columns[key]?.[table.columns[key].length > 1 ? step : 0];
}

// One request at a time, and none while the server has asked for a rest. The drag then acts on its release.
function askFor(name, views) {
  const label = ({ view, context }) => `${view} ${context} ${name}`; // a page's views arrive one by one
  const lacking = views.filter((view) => view.offers.includes(name) && !tableFor(view, name) && !asked.has(label(view)));
  if (!lacking.length || live.awaited || performance.now() < restUntil) return;
  for (const view of lacking) asked.add(label(view));
  live.awaited = true;
  request([name, ...lacking.map(({ view }) => view)]);
}

function approach(event) {
  if (event.type === "pointerover" && event.buttons) return; // a drag may stray from its slider
  const name = names.find((each) => event.target.closest?.(`.st-key-${each}`));
  const pressed = ["pointerdown", "keydown"].includes(event.type);
  if (name === dwelling?.name && !pressed) return;
  clearTimeout(dwelling?.timer);
  near = undefined;
  const arrive = () => {
    near = name;
    if (!live.awaited && !event.repeat) asked.clear();
    live.wake();
  };
  dwelling = name && { name, timer: pressed ? arrive() : setTimeout(arrive, DWELL_MS) };
}

function dim(element, dimmed) {
  if (element.hasAttribute("data-dimmed") !== dimmed) element.toggleAttribute("data-dimmed", dimmed);
}

// Brings a text or a chart to the sliders' positions if it can, and dims it if not.
function follow(element, stamp, now, draw) {
  let current = !movedFrom(stamp.at, now).length;
  const row = current && !stamp.lasting ? undefined : rowFor(stamp, now);
  if (row && draw(row)) {
    for (const name in stamp.at) stamp.at[name] = now[name] ?? stamp.at[name];
    current = true;
  }
  dim(element, !current);
}

function write(region, row) {
  for (const slot of all("[data-text]", region)) {
    const value = row(slot.dataset.text) ?? null;
    dim(slot, value === null);
    if (Array.isArray(value)) {
      if (!same(value, [...slot.children].map((line) => line.textContent)))
        slot.replaceChildren(...value.map((text) => Object.assign(document.createElement("p"), { textContent: text })));
    } else if (value !== null && value !== slot.textContent) slot.textContent = value;
  }
  for (const box of all("[data-tone-of]", region)) box.dataset.tone = row(box.dataset.toneOf) ?? box.dataset.tone;
  return true;
}

function redraw(plot, row) {
  const { view, chart, at } = plot.layout.meta;
  const tables = received.get(view);
  const keys = Object.keys(tables.here).filter((key) => key.startsWith(`${chart}|`) && row(key) !== undefined);
  const scene = "scene" in plot.layout;
  if (!keys.length || keys.some((key) => row(key) === null) || (scene && scenesAreSlow)) return false;
  const fresh = !scene && !movedFrom(at, tables.at).length;
  const before = drawn.get(plot) ?? new Map(fresh ? Object.entries(tables.here).map(([key, rows]) => [key, rows[0]]) : []);
  const traces = new Map();
  const layout = {};
  for (const key of keys.filter((each) => scene || !same(before.get(each), row(each)))) {
    const [, trace, path] = key.split("|");
    const value = typeof row(key) === "object" ? [...row(key)] : row(key); // a copy, since Plotly writes to what it is given
    if (trace === "layout") layout[path] = value;
    else traces.set(+trace, { ...traces.get(+trace), [path]: value });
  }
  for (const key of keys) before.set(key, row(key));
  drawn.set(plot, before);
  const indices = [...traces.keys()];
  const quick = plot.data.flatMap((trace, i) => (["scatter", "bar"].includes(trace.type) ? [i] : []));
  if (!Object.keys(layout).length && indices.every((i) => quick.includes(i) || plot.data[i].opacity === 0)) {
    for (const i of indices) if (!quick.includes(i)) Object.assign(plot.data[i], traces.get(i)); // it only answers the pointer
    // Far sooner, as it redraws no axis, legend or margin. Given only some of the traces, it would change their order.
    const frame = { data: quick.map((i) => traces.get(i) ?? {}), traces: quick };
    if (indices.length) window.Plotly.animate(plot, frame, AT_ONCE).catch(() => {}); // the next frame may cancel it
    return true;
  }
  const paths = new Set([...traces.values()].flatMap(Object.keys));
  const update = Object.fromEntries([...paths].map((path) => [path, indices.map((i) => traces.get(i)[path])]));
  const began = performance.now();
  window.Plotly.update(plot, update, { ...(scene && window.nestdashCharts.views.get(plot.layout.uirevision)), ...layout }, indices);
  // Without a graphics card a scene would hold the slider up. It then waits, dimmed, for the release.
  if (scene) requestAnimationFrame(() => setTimeout(() => (scenesAreSlow ||= performance.now() - began > SLOW_SCENE_MS)));
  return true;
}

// What cannot follow stays dimmed until the server has replaced it. Headings and controls depend on no slider.
function dimTheRest(moved) {
  const place = "[data-testid=stMain] [data-testid=stElementContainer]";
  for (const element of all(moved.length ? place : `${place}[data-dimmed]`)) {
    const own = element.closest("[class*=st-key-only-]")?.className.match(/st-key-only-(\S+)/)[1].split("-").slice(1);
    const exempt = element.querySelector(".live, h1, h2, h3, input, [role=radiogroup], .stButton, .stPageLink, .stEmpty");
    const follows = element.querySelector(".js-plotly-plot")?.layout?.meta?.chart;
    const waiting = element.hasAttribute("data-dimmed") && element.dataset.stale === "true";
    dim(element, !exempt && !follows && (waiting || moved.some((name) => !own || own.includes(name))));
  }
}

function refresh() {
  queued = false;
  for (const parcel of live.parcels?.splice(0) ?? []) opening = opening.then(() => open(parcel)).catch(console.error);
  if (!live.at) return;
  const regions = all(".live[data-stamp]");
  for (const region of regions) region.stamp ??= JSON.parse(region.dataset.stamp);
  const plots = all(".js-plotly-plot").filter((plot) => plot.on && plot.layout?.meta?.chart);
  const stamps = [...regions.map((region) => region.stamp), ...plots.map((plot) => plot.layout.meta)];
  const views = [...received.values()].filter(({ view, context }) => stamps.some((it) => it.view === view && it.context === context));
  const at = Object.assign({}, ...views.map((view) => view.at), live.at); // where the server has the sliders
  const now = { ...at };
  names = [...new Set([...live.names, ...Object.keys(at)])];
  const main = regions.filter((region) => region.closest("[data-testid=stMain]"));
  const followed = live.sliders.filter((name) => !main.length || main.some((region) => name in region.stamp.at));
  const matters = (name) => followed.includes(name) || !live.names.includes(name);
  for (const name of names) {
    const input = sliderOf(name);
    if (!input) continue;
    now[name] = input.valueAsNumber;
    input.closest(`.st-key-${name}`).toggleAttribute("data-idle", !matters(name));
  }
  if (near) askFor(near, views);
  for (const region of regions) follow(region, region.stamp, now, (row) => write(region, row));
  for (const plot of plots) follow(plot, plot.layout.meta, now, (row) => redraw(plot, row));
  dimTheRest(movedFrom(at, now).filter(matters));
}

// Streamlit reruns at each repeat of a held key. Here the key only moves the slider, and its release is passed on.
function nudge(input, steps) {
  input.stepUp(steps);
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function press(event) {
  const plain = event.isTrusted && event.key in ARROWS && !(event.shiftKey || event.ctrlKey || event.altKey || event.metaKey);
  if (!plain || !names.some((name) => sliderOf(name) === event.target)) return;
  event.preventDefault();
  event.stopPropagation();
  held = event;
  nudge(event.target, ARROWS[event.key]);
}

function release() {
  if (!held) return;
  const { target } = held;
  held = undefined;
  const key = target.value === target.min ? "ArrowLeft" : "ArrowRight";
  nudge(target, -ARROWS[key]);
  target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

export default function () {
  if (!live.wake) {
    live.wake = () => (queued ||= requestAnimationFrame(refresh));
    const changes = { childList: true, subtree: true, attributeFilter: ["aria-valuetext", "data-stale"] };
    new MutationObserver(live.wake).observe(document.body, changes);
    for (const type of ["pointerover", "pointerdown", "focusin", "keydown"]) addEventListener(type, approach, true);
    addEventListener("keydown", press, true);
    for (const type of ["keyup", "blur"]) addEventListener(type, release, true);
  }
  live.wake();
}

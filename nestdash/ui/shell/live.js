// Looks up, while a slider moves, what Python has computed for each of its steps: see live.py. No formula belongs here.
//
// Each live text and chart bears a stamp: the slider positions that it shows, and a hash of all else that it depends on.
// The tables bear one too, and are used only where the two agree. Whatever does not show the sliders' positions is dimmed.

const live = (window.nestdashLive ??= {});
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const SLOW_SCENE_MS = 200;
const drawn = new WeakMap(); // the values that each chart was last given
const received = new Map(); // each view's tables
let opening = Promise.resolve();
let queued, held, scenesAreSlow;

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

async function open(parcel) {
  const [header, blocks] = split(parcel);
  let start = 0;
  const [here, ...along] = await Promise.all(header.sizes.map((size) => unpack(blocks.slice(start, (start += size)))));
  const tracks = Object.fromEntries(header.steps.map(([name, values], i) => [name, { values, columns: along[i] }]));
  received.set(header.view, { ...header, here, tracks });
  live.wake();
}

// Plotly drops the empty `at` of a chart that depends on no slider.
const movedFrom = (at, now) => Object.keys(at ?? {}).filter((name) => name in now && Math.abs(now[name] - at[name]) > 1e-9);

// The row for these positions. There is none if the tables are another page's, or if two sliders have left them.
function rowFor(stamp, now) {
  const tables = received.get(stamp.view);
  if (tables?.context !== stamp.context) return;
  const [name, second] = movedFrom(tables.at, now).filter((each) => each in stamp.at);
  const track = name ? tables.tracks[name] : { columns: tables.here };
  if (second || !track) return;
  const step = name ? track.values.findIndex((value) => Math.abs(value - now[name]) < 1e-9) : 0;
  if (step < 0) return;
  return (key) => track.columns[key]?.[track.columns[key].length > 1 ? step : 0];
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
function dimTheRest(now, sliders) {
  const moved = movedFrom(live.at, now).filter((name) => sliders.includes(name));
  const place = "[data-testid=stMain] [data-testid=stElementContainer]";
  for (const element of all(moved.length ? place : `${place}[data-dimmed]`)) {
    const own = element.closest("[class*=st-key-only-]")?.className.match(/st-key-only-(\S+)/)[1].split("-").slice(1);
    const exempt = element.querySelector(".live, h1, h2, h3, input, [role=radiogroup], .stButton, .stPageLink");
    const follows = element.querySelector(".js-plotly-plot")?.layout?.meta?.chart;
    const waiting = element.hasAttribute("data-dimmed") && element.dataset.stale === "true";
    dim(element, !exempt && !follows && (waiting || moved.some((name) => !own || own.includes(name))));
  }
}

function refresh() {
  queued = false;
  for (const parcel of live.parcels?.splice(0) ?? []) opening = opening.then(() => open(parcel)).catch(console.error);
  const now = { ...live.at };
  const regions = all(".live[data-stamp]");
  for (const region of regions) region.stamp ??= JSON.parse(region.dataset.stamp);
  const main = regions.filter((region) => region.closest("[data-testid=stMain]"));
  const sliders = live.sliders.filter((name) => !main.length || main.some((region) => name in region.stamp.at));
  for (const name of live.names) {
    const input = sliderOf(name);
    if (!input) continue;
    now[name] = input.valueAsNumber;
    input.closest(`.st-key-${name}`).toggleAttribute("data-idle", !sliders.includes(name));
  }
  for (const region of regions) follow(region, region.stamp, now, (row) => write(region, row));
  for (const plot of all(".js-plotly-plot"))
    if (plot.on && plot.layout?.meta?.chart) follow(plot, plot.layout.meta, now, (row) => redraw(plot, row));
  dimTheRest(now, sliders);
}

// Streamlit reruns at each repeat of a held key. Here the key only moves the slider, and its release is passed on.
function nudge(input, steps) {
  input.stepUp(steps);
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function press(event) {
  const plain = event.isTrusted && event.key in ARROWS && !(event.shiftKey || event.ctrlKey || event.altKey || event.metaKey);
  if (!plain || !live.names.some((name) => sliderOf(name) === event.target)) return;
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

export default function ({ data }) {
  Object.assign(live, data);
  if (!live.wake) {
    live.wake = () => (queued ||= requestAnimationFrame(refresh));
    const changes = { childList: true, subtree: true, attributeFilter: ["aria-valuetext", "data-stale"] };
    new MutationObserver(live.wake).observe(document.body, changes);
    addEventListener("keydown", press, true);
    for (const type of ["keyup", "blur"]) addEventListener(type, release, true);
  }
  live.wake();
}

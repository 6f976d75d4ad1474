// What Streamlit's Plotly element lacks. A figure is known here by its `uirevision`.
//
// The element is rebuilt whenever its figure changes. That loses the zoom and the camera, so they are remembered
// and put back; and it is slow, so where only a figure's values change they come here instead and are drawn in place.

const WIDEST_SCENE = 1.1; // beyond this it would be too tall
const shared = (window.nestdashCharts ??= { views: new Map(), values: new Map(), seen: new WeakMap() });

function remember(plot, change) {
  const view = shared.views.get(plot.layout.uirevision) ?? {};
  for (const [key, value] of Object.entries(change)) {
    const [, axis, property] = key.match(/^([xy]axis)\.(range|autorange)/) ?? [];
    if (property === "range") view[`${axis}.range`] = [...plot.layout[axis].range];
    else if (property === "autorange") delete view[`${axis}.range`];
    else if (key === "scene.camera") view[key] = plot.layout.scene.camera = value;
  }
  shared.views.set(plot.layout.uirevision, view);
}

// Plotly keeps a camera turning at the pointer's last speed until the next frame. Where frames are slow, that flings it
// far past the drag, and past the place that Plotly reports.
function stopCamera({ target }) {
  const view = target.closest?.(".js-plotly-plot")?._fullLayout?.scene?._scene?.camera?.view;
  view?.idle(view.lastT());
}

const viewOf = (plot) => structuredClone(shared.views.get(plot.layout.uirevision) ?? {});

function adopt(plot) {
  shared.seen.set(plot, {});
  if (viewOf(plot)["scene.camera"]) window.Plotly.relayout(plot, viewOf(plot));
}

// A plot that is drawn from scratch loses its listeners, though its element stays.
function listen(plot) {
  plot.nestdashListener ??= (change) => remember(plot, change);
  plot.removeListener("plotly_relayout", plot.nestdashListener);
  plot.on("plotly_relayout", plot.nestdashListener);
}

function restoreZoom(plot) {
  const view = viewOf(plot);
  const lost = (axis) => view[`${axis}.range`] && `${view[`${axis}.range`]}` !== `${plot.layout[axis]?.range}`;
  if (["xaxis", "yaxis"].some(lost)) window.Plotly.relayout(plot, view);
}

// Plotly sizes a 3-D scene by its height alone, which would push the axes' titles off a phone.
function fitScene(plot) {
  const ratio = plot.layout.scene?.aspectratio;
  const side = Math.min((0.92 * plot.clientWidth) / plot.layout.height, WIDEST_SCENE);
  if (!ratio || !(side > 0) || Math.abs(ratio.x - side) < 0.01) return;
  window.Plotly.relayout(plot, { ...viewOf(plot), "scene.aspectratio": { x: side, y: side, z: (side * ratio.z) / ratio.x } });
}

// The element may draw its own figure again at any time, as when it learns its width. That gives a plot a new layout.
function refreshPlots() {
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    if (!plot.on || !plot.layout) continue;
    if (!shared.seen.has(plot)) adopt(plot);
    const { values, stamp } = shared.values.get(plot.layout.uirevision) ?? {};
    const last = shared.seen.get(plot);
    if (last.layout === plot.layout && last.stamp === stamp) continue;
    shared.seen.set(plot, { layout: plot.layout, stamp });
    listen(plot);
    restoreZoom(plot);
    fitScene(plot);
    if (!stamp) continue;
    const { revision } = stamp;
    if (plot.data[0].meta !== revision) window.Plotly.update(plot, { ...JSON.parse(values), meta: revision }, viewOf(plot));
    if (last.stamp !== stamp || plot.layout.meta.revision !== revision) plot.layout.meta = structuredClone(stamp);
    window.nestdashLive?.wake?.(); // which dims the plot until its stamp is current
  }
}

// Plotly would take a swipe for a zoom or a pan. Kept from it, a swipe scrolls the page, and a tap arrives as a click.
function leaveToThePage(touch) {
  if (touch.target.closest?.(".js-plotly-plot .draglayer")) touch.stopPropagation();
}

// A wide formula scrolls, and a keyboard must be able to reach it to do so.
function reachFormulas() {
  for (const formula of document.querySelectorAll(".katex-display:not([tabindex])")) formula.tabIndex = 0;
}

export default function ({ data }) {
  if (data) shared.values.set(data.view, data);
  if (!shared.observer) {
    shared.observer = new MutationObserver(() => (refreshPlots(), reachFormulas()));
    addEventListener("touchstart", leaveToThePage, { capture: true, passive: true });
    for (const type of ["mousemove", "touchmove"]) addEventListener(type, stopCamera, { passive: true });
    shared.observer.observe(document.body, { childList: true, subtree: true });
  }
  refreshPlots();
  reachFormulas();
}

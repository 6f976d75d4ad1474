// What Streamlit's Plotly element lacks. A figure is known here by its `uirevision`.
//
// The element is rebuilt whenever its figure changes. That loses the zoom and the camera, so they are remembered
// and put back; and it is slow, so where only a figure's values change they come here instead and are drawn in place.
// Plotly's own sliders ignore the keyboard; here they take the arrow keys.

const shared = (window.nestdashCharts ??= { views: new Map(), values: new Map(), drawn: new WeakMap() });

function remember(plot, change) {
  const view = shared.views.get(plot.layout.uirevision) ?? {};
  for (const [key, value] of Object.entries(change)) {
    const [, axis, property] = key.match(/^([xy]axis)\.(range|autorange)/) ?? [];
    if (property === "range") view[`${axis}.range`] = [...plot.layout[axis].range];
    else if (property === "autorange") delete view[`${axis}.range`];
    else if (key === "scene.camera") view[key] = value;
  }
  shared.views.set(plot.layout.uirevision, view);
}

function stepWithKeys(plot) {
  plot.tabIndex = 0;
  plot.setAttribute("aria-label", "Figure with a slider: use the left and right arrow keys");
  plot.addEventListener("keydown", (event) => {
    const { steps, active } = plot.layout.sliders[0];
    const step = steps[active + { ArrowLeft: -1, ArrowRight: 1 }[event.key]];
    if (!step) return;
    event.preventDefault();
    window.Plotly.animate(plot, ...step.args);
  });
}

function adopt(plot) {
  shared.drawn.set(plot, null);
  const view = shared.views.get(plot.layout.uirevision) ?? {};
  if (Object.keys(view).length) window.Plotly.relayout(plot, structuredClone(view));
  plot.on("plotly_relayout", (change) => remember(plot, change));
  if (plot.layout.sliders?.length) stepWithKeys(plot);
}

function refreshPlots() {
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    if (!plot.on || !plot.layout) continue;
    if (!shared.drawn.has(plot)) adopt(plot);
    const { values, stamp } = shared.values.get(plot.layout.uirevision) ?? {};
    if (!stamp || stamp === shared.drawn.get(plot)) continue;
    const changed = stamp.revision !== plot.layout.meta?.revision;
    shared.drawn.set(plot, stamp);
    plot.layout.meta = structuredClone(stamp); // see live.js
    window.nestdashLive?.wake?.();
    if (changed)
      window.Plotly.update(plot, JSON.parse(values), structuredClone(shared.views.get(plot.layout.uirevision) ?? {}));
  }
}

export default function ({ data }) {
  if (data) shared.values.set(data.view, data);
  if (!shared.observer) {
    shared.observer = new MutationObserver(refreshPlots);
    shared.observer.observe(document.body, { childList: true, subtree: true });
  }
  refreshPlots();
}

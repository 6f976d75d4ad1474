// Two things that Streamlit's Plotly element lacks.
//
// It is rebuilt whenever its figure changes, which loses the zoom and the 3-D camera; they are remembered here
// by the figure's `uirevision`. And Plotly's own sliders ignore the keyboard; here they take the arrow keys.

const views = new Map();
const adopted = new WeakSet();

function remember(plot, change) {
  const view = views.get(plot.layout.uirevision) ?? {};
  for (const [key, value] of Object.entries(change)) {
    const [, axis, property] = key.match(/^([xy]axis)\.(range|autorange)/) ?? [];
    if (property === "range") view[`${axis}.range`] = [...plot.layout[axis].range];
    else if (property === "autorange") delete view[`${axis}.range`];
    else if (key === "scene.camera") view[key] = value;
  }
  views.set(plot.layout.uirevision, view);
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

function adopt() {
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    if (adopted.has(plot) || !plot.on || !plot.layout) continue;
    adopted.add(plot);
    const view = views.get(plot.layout.uirevision) ?? {};
    if (Object.keys(view).length) window.Plotly.relayout(plot, structuredClone(view));
    plot.on("plotly_relayout", (change) => remember(plot, change));
    if (plot.layout.sliders?.length) stepWithKeys(plot);
  }
}

export default function () {
  if (window.nestdashCharts) return;
  window.nestdashCharts = new MutationObserver(adopt);
  window.nestdashCharts.observe(document.body, { childList: true, subtree: true });
  adopt();
}

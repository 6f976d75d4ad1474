// A slider over the frames that a figure already holds, and the remark on each. It asks the server for nothing.

const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const MARKUP = `<label><span></span><input type="range" min="0" step="1"></label><p><output></output></p>`;

export default function ({ data, parentElement }) {
  if (!parentElement.querySelector("input")) parentElement.appendChild(document.createElement("div")).innerHTML = MARKUP;
  const [name, input, remark] = ["span", "input", "output"].map((tag) => parentElement.querySelector(tag));
  if (input.view !== data.view) Object.assign(input, { view: data.view, max: data.values.length - 1, value: data.start });

  // The texts' sizes hold still, so that the slider and the figure do.
  remark.parentElement.dataset.longest = data.remarks.reduce((one, other) => (other.length > one.length ? other : one));
  name.style.setProperty("--letters", data.prefix.length + 1 + Math.max(...data.values.map((each) => each.length)));

  // Streamlit draws a figure when it is ready, and may draw it afresh. Each frame's first trace bears its number.
  const draw = () => {
    const plot = [...document.querySelectorAll(".js-plotly-plot")].find((each) => each.layout?.uirevision === data.view);
    if (!plot?.on || plot.data[0].meta === input.valueAsNumber) return;
    window.Plotly.animate(plot, [input.value], AT_ONCE).catch(() => {}); // the next frame may cancel it
  };
  input.oninput = () => {
    name.textContent = data.prefix + data.values[input.value];
    input.ariaValueText = data.values[input.value];
    remark.textContent = data.remarks[input.value];
    draw();
  };
  input.oninput();
  const observer = new MutationObserver(draw);
  observer.observe(document.body, { childList: true, subtree: true });
  return () => observer.disconnect();
}

// The Share card's two tools: a button that copies the link, and a QR code that fills the screen when it is pressed.

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

// A classroom's server seldom has HTTPS, and without it there is no `navigator.clipboard`.
async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const box = make("textarea", { value: text, readOnly: true });
    button.after(box);
    box.select();
    const copied = document.execCommand("copy");
    button.focus();
    box.remove();
    return copied;
  }
}

function copier(link) {
  const status = make("span", { role: "status" });
  const button = make("button", { className: "copy" }, "Copy the link");
  button.onclick = async () => (status.textContent = (await copy(link, button)) ? "Copied" : "Select it above instead");
  return [button, status];
}

function scanner(src) {
  const picture = () => make("img", { src, alt: "A QR code of the link" });
  const screen = make("dialog", { ariaLabel: "The QR code. Press Escape to close it." }, picture());
  screen.onclick = () => screen.close();
  return [make("button", { className: "code", onclick: () => screen.showModal() }, picture(), "Fill the screen"), screen];
}

export default function ({ data, parentElement }) {
  const tool = parentElement.querySelector(".tool") ?? parentElement.appendChild(make("div", { className: "tool" }));
  const shown = JSON.stringify(data);
  if (tool.shown !== shown) tool.replaceChildren(...(data.copy ? copier(data.copy) : scanner(data.code)));
  tool.shown = shown;
}

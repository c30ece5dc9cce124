function render({ model, el }) {
  const make = (tag, properties) => el.appendChild(Object.assign(document.createElement(tag), properties));
  const limit = model.get("megabytes");
  const input = make("input", { type: "file", multiple: model.get("multiple"), hidden: true });
  const title = `Al più ${limit} MB per volta`;
  make("button", { textContent: model.get("label"), title, className: "jupyter-button", onclick: () => input.click() });
  const note = make("span", {});
  el.classList.add("rsl-upload");

  function say(text, bad = false) {
    note.textContent = text;
    note.className = bad ? "rsl-cause" : "rsl-hint";
  }

  input.onchange = async () => {
    const files = [...input.files];
    const megabytes = files.reduce((sum, file) => sum + file.size, 0) / 1e6;
    try {
      if (megabytes > limit) {
        say(`Non caricati: sono ${Math.ceil(megabytes)} MB, e il limite è ${limit} MB per volta. Dividerli, o copiarli nella cartella dello studio.`, true);
      } else if (files.length) {
        say("Caricamento…");
        const buffers = await Promise.all(files.map((file) => file.arrayBuffer()));
        model.send({ names: files.map((file) => file.name) }, undefined, buffers);
      }
    } catch {
      say("Non caricati: un file non si può leggere. Chiuderlo negli altri programmi.", true);
    }
    input.value = "";
  };
  model.on("msg:custom", () => say(""));
}

export default { render };
